"""What one issue of a sheet changed, in words, from what is stored with it and with the one before."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from catalog.profiles import printed_mark
from drawings.sheets.general_sheet import MarkSummary
from drawings.sheets.joint_sheet import JointSummary
from gofro.core.i18n import Joined, Text
from orders.kinds import KINDS
from orders.parts.assembly import Shape

_MOST_LISTED = 24


class Issued(NamedTuple):
    """A shipping mark as one issue had it. `counts` are by position."""

    summary: MarkSummary
    counts: Mapping[int, int]
    camber: float
    shape: Shape


def _listed(message: Text, items: Iterable[object]) -> Iterator[Text]:
    if found := list(items):
        yield Text(message.message, list=Joined(", ", *found[:_MOST_LISTED], *["…"] * (len(found) > _MOST_LISTED)))


def _replaced(message: Text, before: object, now: object) -> Iterator[Text]:
    if before != now:
        yield Text(message.message, before=before, now=now)


def _bolts(before: Iterable[Any], now: Iterable[Any]) -> Iterator[Text]:
    lists = (", ".join(f"{count}×{label} ({grade})" for label, grade, count in sorted(one)) for one in (before, now))
    yield from _replaced(Text("Bolts: %(now)s instead of %(before)s."), *(one or "–" for one in lists))


def _nodes_only_in(one: MarkSummary, other: MarkSummary) -> list[Text]:
    if one.nodes is None or other.nodes is None:
        return []
    others = set(map(tuple, other.nodes))
    return [Text("%(node)s at %(x)s", node=KINDS[kind], x=x) for kind, x in one.nodes if (kind, x) not in others]


def mark_differences(before: Issued, now: Issued) -> tuple[Text, ...]:
    old, new = before.summary, now.summary
    of_the_piece = [
        *_replaced(Text("Mark: %(now)s instead of %(before)s."), old.mark, new.mark),
        *_replaced(Text("Profile: %(now)s instead of %(before)s."), *(printed_mark(s.profile) for s in (old, new))),
        *_replaced(Text("Length: %(now)s instead of %(before)s."), round(old.length), round(new.length)),
        *_replaced(Text("Camber: %(now)s instead of %(before)s."), float(before.camber), float(now.camber)),
        *_listed(Text("Added: %(list)s."), _nodes_only_in(new, old)),
        *_listed(Text("Removed: %(list)s."), _nodes_only_in(old, new)),
        *_listed(Text("New positions: %(list)s."), sorted(now.counts.keys() - before.counts.keys())),
        *_listed(Text("Withdrawn positions: %(list)s."), sorted(before.counts.keys() - now.counts.keys())),
        *_listed(
            Text("Counts changed at positions: %(list)s."),
            sorted(position for position, count in now.counts.items() if before.counts.get(position, count) != count),
        ),
    ]
    # Release 0.1.0 stored no digest of the details.
    moved = before.shape.boxes != now.shape.boxes or before.shape.details not in ("", now.shape.details)
    if moved and not of_the_piece:
        of_the_piece.append(Text("Places of parts or welds changed."))
    found = [
        *_replaced(Text("Quantity: %(now)s instead of %(before)s."), old.quantity, new.quantity),
        *of_the_piece,
        *_bolts(old.bolts, new.bolts),
    ]
    if old.coating not in (None, new.coating):
        found.append(Text("The paint note changed."))
    return tuple(found or [Text("The design data changed; the parts did not. Read the notes again.")])


def joint_differences(before: JointSummary, now: JointSummary) -> tuple[Text, ...]:
    found = [
        *[Text("Its type changed.")] * (before.type != now.type),
        *_replaced(Text("Marks: %(now)s instead of %(before)s."), " + ".join(before.marks), " + ".join(now.marks)),
        *_replaced(Text("Quantity: %(now)s instead of %(before)s."), before.count, now.count),
        *_bolts(before.bolts, now.bolts),
        *[Text("Bolted or loose parts changed.")] * ((before.plies, before.loose) != (now.plies, now.loose)),
    ]
    return tuple(found or [Text("Reissued with its marks: see their sheets.")])


def set_differences(before: Mapping[int, int], now: Mapping[int, int]) -> tuple[Text, ...]:
    """Each gives the issue of every sheet in a set, by the sheet's number."""
    replaced = sorted(number for number, issue in now.items() if before.get(number, issue) != issue)
    return (
        *_listed(Text("Sheets replaced: %(list)s."), replaced),
        *_listed(Text("Sheets added: %(list)s."), sorted(now.keys() - before.keys())),
        *_listed(Text("Sheets withdrawn: %(list)s."), sorted(before.keys() - now.keys())),
    )
