"""An uploaded file read as a new order, as a revision of one, or as forces for one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta

from django.utils import timezone

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.core.errors import InputError, Problems, at
from gofro.core.i18n import Text, tr
from orders import member as engineering
from orders.combinations import LoadCase
from orders.element_map import read_element_map
from orders.force_origins import origins
from orders.force_tables import read_force_table, with_forces
from orders.imported_cases import case_names
from orders.models import Order, Upload
from orders.order_file import read_order

_KEPT_FOR = timedelta(days=2)


@dataclass(frozen=True)
class Reading:
    """The user's corrections to how a file is read."""

    code: str | None = None
    program: str | None = None
    renamed: Mapping[int, str] = field(default_factory=dict)
    factored: bool = False
    cases: Mapping[str, LoadCase | None] = field(default_factory=dict)


def stage(user: User, order: Order | None, name: str, content: bytes, element_map: bytes | None = None) -> Upload:
    Upload.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
    return Upload.objects.create(user=user, order=order, name=name[-200:], content=content, element_map=element_map)


def cases_of(upload: Upload, reading: Reading) -> list[str]:
    """What the user may have to describe: all that the mapped elements' rows do not show to be combinations."""
    marks = read_element_map(bytes(upload.element_map or b""))
    rows = origins(*read_force_table(bytes(upload.content), reading.program, reading.renamed), Problems())
    return list(
        filter(None, case_names((row for row in rows if row.element in marks), ("load_case", "mode", "unknown")))
    )


def read_upload(upload: Upload, reading: Reading) -> engineering.Order:
    steels, order = steel_book(), upload.order
    if order and upload.element_map is not None:
        notes: list[Text] = []
        with at(tr("Map of elements")):
            marks = read_element_map(bytes(upload.element_map), notes)
        with at(upload.name):
            program, table = read_force_table(bytes(upload.content), reading.program, reading.renamed)
            present = replace(order.engineering(steels), notes=tuple(notes))
            return with_forces(present, program, table, marks, factored=reading.factored, cases=reading.cases)
    read = read_order(
        bytes(upload.content), upload.name, steels, order.code if order else reading.code, reading.renamed
    )
    if not read.members:
        raise InputError(Text("The order has no members."), upload.name)
    return read
