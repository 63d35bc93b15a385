"""The one reader of every table in the product: CSV, TSV, XLSX, XLS, ODS and pasted cells."""

from gofro.core.tables.columns import Column, Quantity
from gofro.core.tables.reader import Row, Table, read_table

__all__ = ["Column", "Quantity", "Row", "Table", "read_table"]
