"""Price lists and quotes. Money is `Decimal`."""
