"""An uploaded file read as a new order, as a revision of one, or as forces for one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta

from django.utils import timezone

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text, tr
from orders import member as engineering
from orders.element_map import read_element_map
from orders.force_tables import read_force_table, with_forces
from orders.models import Order, Upload
from orders.order_file import read_order

_KEPT_FOR = timedelta(days=2)


@dataclass(frozen=True)
class Reading:
    """The user's corrections to how a file is read."""

    code: str | None = None
    program: str | None = None
    renamed: Mapping[int, str] = field(default_factory=dict)


def stage(user: User, order: Order | None, name: str, content: bytes, element_map: bytes | None = None) -> Upload:
    Upload.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
    return Upload.objects.create(user=user, order=order, name=name[-200:], content=content, element_map=element_map)


def read_upload(upload: Upload, reading: Reading) -> engineering.Order:
    steels, order = steel_book(), upload.order
    if order and upload.element_map is not None:
        with at(tr("Map of elements")):
            marks = read_element_map(bytes(upload.element_map))
        with at(upload.name):
            return with_forces(
                order.engineering(steels),
                *read_force_table(bytes(upload.content), reading.program, reading.renamed),
                marks,
            )
    read = read_order(
        bytes(upload.content), upload.name, steels, order.code if order else reading.code, reading.renamed
    )
    if not read.members:
        raise InputError(Text("The order has no members."), upload.name)
    return read
