"""For each linked member, the least part of its order within which it is just what it is in the whole."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from catalog.steels import SteelBook
from gofro.core.errors import InputError
from orders.links import FRAMES, Json, LinkSpec, order_part, resolve_part
from orders.member import Member

Links = tuple[LinkSpec, ...]


@dataclass(frozen=True, eq=False)
class Circle:
    """`part` holds the `links` and their members: all on which the checks of the members with these `keys` depend."""

    keys: list[str]
    links: Links
    part: Json


class _Web:
    def __init__(self, links: Sequence[LinkSpec], members: Mapping[str, Member]) -> None:
        self.members = members
        self.numbers = {link: number for number, link in enumerate(links)}
        self.keys_of = {link: link.keys for link in links}
        self.links_of: dict[str, list[LinkSpec]] = defaultdict(list)
        for link, keys in self.keys_of.items():
            for key in keys:
                self.links_of[key].append(link)

    def links_at(self, keys: Collection[str]) -> Links:
        return tuple(sorted({link for key in keys for link in self.links_of[key]}, key=self.numbers.__getitem__))

    def keys_in(self, links: Links) -> set[str]:
        return {key for link in links for key in self.keys_of[link]}

    def near(self, key: str) -> Links:
        """Its own links, and those of the members whose joints are sized together with its own."""
        return self.links_at({key, *(other for group in self.members[key].joints for other in group.members)})

    def connected(self, links: Links) -> Links:
        while (wider := self.links_at(self.keys_in(links))) != links:
            links = wider
        return links

    def part(self, links: Links) -> Json:
        frames = {link.name for link in links if link.kind == FRAMES}
        return order_part((_fields_within(self.members[key], frames) for key in sorted(self.keys_in(links))), links)


def circles(links: Sequence[LinkSpec], members: Mapping[str, Member], code: str, steels: SteelBook) -> list[Circle]:
    """`members` are by folded mark, resolved with all the `links`."""
    web = _Web(links, members)
    near: dict[Links, list[str]] = defaultdict(list)
    for key in list(web.links_of):
        near[web.near(key)].append(key)
    alike: dict[Links, list[str]] = defaultdict(list)
    for shared, keys in near.items():
        try:
            within = resolve_part(web.part(shared), code, steels) if len(shared) < len(links) else members
            is_enough = all(_fittings(within[key]) == _fittings(members[key]) for key in keys)
        except InputError:
            is_enough = False
        # A neighbour that stands otherwise in a further frame can deny a member the joint that it would have had.
        alike[shared if is_enough else web.connected(shared)] += keys
    return [Circle(keys, shared, web.part(shared)) for shared, keys in alike.items()]


def _fittings(member: Member) -> object:
    return [group.joints for group in member.joints], member.added_nodes


def _fields_within(member: Member, frames: set[str]) -> Json:
    """A member's length is written out where these `frames` alone would not give it."""
    bars = (bar for frame in member.frames if frame.spec.name in frames for bar in frame.scheme.bars)
    first = next((bar for bar in bars if bar.key == member.key), None)
    return (member.spec if first and round(first.length) == member.length else member.placed_spec).stored()
