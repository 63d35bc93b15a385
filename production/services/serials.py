from gofro.core.spelling import fold
from orders.models import Order
from production.models import Piece


def give_serials(order: Order, pieces: list[Piece]) -> None:
    """For an order that the caller has locked."""
    for number, piece in enumerate(pieces, start=order.pieces.count() + 1):
        piece.serial = f"{order.number}-{number:03}"
        piece.key = fold(piece.serial)
