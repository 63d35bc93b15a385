"""Orders with one joint: given, or seeded at random."""

import random

from design.checking import check_members
from design.joined import assembled_joints
from orders.order_file import order_from_data
from tests.factories import CODES, STEELS

TYPES = ("end_plate", "cover_splice", "welded_splice", "knee", "beam_on_column", "beam_to_column", "secondary_beam")
BUILDS = (*TYPES, "covered knee")
FLANGES = ("200x10", "220x12", "250x14", "300x16", "400x20")


def part(mark, role="beam", profile="WTB 750-250x14", length=6000, **more):
    forces = [{"q_kn": 1}] if "beam" not in more else []
    fields = {"mark": mark, "role": role, "length_mm": length, "ly_mm": 1500, "ly_bottom_mm": 1500, "forces": forces}
    return {**fields, **({} if "section" in more else {"profile": profile}), **more}


def joint(kind, first, second, name="У1", **more):
    sides = [dict(zip(("mark", "x_mm", "face"), side, strict=False)) for side in (first, second)]
    return {"name": name, "type": kind, "sides": sides, **more}


def designed(members, joints, code="sp16", **more):
    """The results by mark, and the joints put together."""
    order = order_from_data({"code": code, "members": members, "joints": joints, **more}, STEELS)
    results = check_members(order.members, order.basis)
    return {result.member.mark: result for result in results}, list(assembled_joints(results))


def random_order(kind, seed):
    """Members, joints and a code. The forces are the joint's own, and modest."""
    rng = random.Random(f"{kind} {seed}")
    covered, kind = kind == "covered knee", kind.removeprefix("covered ")
    height = rng.choice((500, 625, 750, 1000, 1250))
    is_flat = rng.random() < 0.2
    code = rng.choice(("sp16", "en1993")) if is_flat else rng.choice(CODES)

    def member(mark, role="beam", hw=height, flange=None, end=None):
        flange = flange or rng.choice(FLANGES)
        if is_flat:
            bf, tf = map(int, flange.split("x"))
            section = {"web": "flat", "hw_mm": hw, "tw_mm": rng.choice((8, 10)) + hw // 500, "bf_mm": bf, "tf_mm": tf}
            return part(mark, role, section=section, web_steel="С245", quantity=4)
        taper = {}
        if end is not None and hw <= 1000 and rng.random() < 0.3:
            taper = {"hw_end_mm": 500} if end == 0 else {"hw_end_mm": hw}
        start = 500 if taper and end else hw
        return part(mark, role, f"WT{rng.choice('BC')} {start}-{flange}", quantity=4, **taper)

    ends = rng.choice((0, 6000)), rng.choice((0, 6000))
    forces = {"q_kn": rng.uniform(-0.05, 0.1) * height, "n_kn": rng.uniform(-30, 15)}
    moment = {"mx_knm": rng.uniform(-0.15, 0.15) * height}
    slope = rng.choice((0, 0, 3, 5.7, 10, 20, -6))
    column_height = rng.choice((500, 625, 750))
    more = {}
    if kind in ("end_plate", "cover_splice", "welded_splice"):
        forces |= moment
        if kind == "end_plate":
            more = {"slope_deg": slope}
        elif kind == "cover_splice":
            more = {"planes": rng.choice((1, 2)), "slip": rng.random() < 0.5}
        else:
            more = {"covers": rng.random() < 0.5}
        flange = rng.choice(FLANGES[2:]) if kind == "cover_splice" or more.get("covers") else None
        tapers = ends if kind == "end_plate" else (None, None)
        members = [member("А", flange=flange, end=tapers[0])]
        if rng.random() < 0.3:
            return members, [joint(kind, ("А", ends[0]), ("А", ends[0]), forces=forces, **more)], code
        other = flange if more.get("covers") else flange and rng.choice(FLANGES[2:])
        members.append(member("Б", flange=other, end=tapers[1]))
        sides = ("А", ends[0]), ("Б", ends[1])
    elif kind == "secondary_beam":
        members = [member("А", hw=rng.choice((750, 1000, 1250))), member("Б", hw=min(height, 750))]
        sides, more = (("А", rng.randrange(1000, 5000)), ("Б", ends[1])), {"both_sides": rng.random() < 0.5}
        forces = {"q_kn": forces["q_kn"] / 2}
    elif kind == "beam_on_column":
        members = [member("А", "column", column_height), member("Б", flange=rng.choice(FLANGES[1:]), end=ends[1])]
        sides, more = (("А", ends[0]), ("Б", rng.choice((ends[1], 2500)))), {"slope_deg": slope}
        if rng.random() < 0.3:
            both = [
                joint(kind, sides[0], ("Б", x), name, forces=forces, **more) for name, x in (("У1", 0), ("У2", 6000))
            ]
            return members, both, code
    else:
        rigid = kind == "knee" or rng.random() < 0.5
        forces |= moment if rigid else {"n_kn": forces["n_kn"] / 5}
        place = ends[0] if kind == "knee" else rng.randrange(1500, 4500)
        members = [member("А", "column", column_height, end=ends[0]), member("Б", end=ends[1])]
        sides = ("А", place, rng.choice(("top", "bottom"))), ("Б", ends[1])
        more = {"slope_deg": slope} | ({} if kind == "knee" else {"rigid": rigid})
        more |= {} if rigid else {"seat": rng.random() < 0.4, "slope_deg": min(slope, 3)}
        more |= {"covers": True, "slip": rng.random() < 0.5} if covered else {}
    return members, [joint(kind, *sides, forces=forces, **more)], code
