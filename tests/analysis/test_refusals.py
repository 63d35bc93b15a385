"""A frame that cannot be analysed is refused as its file is read, with a message that names the cause."""

import random

import numpy as np
import pytest

from gofro.core.errors import InputError
from orders.order_file import order_from_data
from tests.analysis.random_frames import analysed, frame_order
from tests.analysis.reference_frames import Pyfe3dFrame
from tests.analysis.seeds import seeds
from tests.analysis.test_frame_forces import portal
from tests.factories import STEELS


def refusal(order, read=lambda order: order_from_data(order, STEELS)):
    with pytest.raises(InputError) as caught:
        read(order)
    return str(caught.value)


def changed(**changes):
    order = portal()
    frame = order["frames"][0]
    frame |= {key: change(frame[key]) if key in frame else change([]) for key, change in changes.items()}
    return order


def test_a_mechanism_names_what_moves():
    message = refusal(changed(bars=lambda bars: [bars[0], bars[1] | {"hinges": ["start", "end"]}, bars[2]]))
    assert "mechanism" in message
    assert "«B», «C»" in message


def test_a_bar_of_no_length_is_named():
    assert "«BC»" in refusal(changed(bars=lambda bars: [bars[0], bars[1] | {"nodes": ["B", "B"]}, bars[2]]))


def test_an_unknown_node_is_named():
    message = refusal(changed(bars=lambda bars: [bars[0], bars[1] | {"nodes": ["B", "Z"]}, bars[2]]))
    assert "«BC»" in message
    assert "«Z»" in message


@pytest.mark.parametrize(
    ("key", "item", "limit"),
    [
        ("nodes", lambda number: {"id": f"n{number}", "x_mm": 1000 * number, "y_mm": 0}, 100),
        ("bars", lambda number: {"id": f"b{number}", "mark": "rafter", "nodes": ["B", "C"]}, 150),
        ("cases", lambda number: {"name": f"c{number}", "kind": "dead", "gamma_f": 1}, 50),
        ("combinations", lambda number: {"name": f"c{number}", "factors": {"dead": 1}}, 500),
    ],
)
def test_a_limit_on_size_is_named(key, item, limit):
    message = refusal(changed(**{key: lambda _: [item(number) for number in range(limit + 1)]}))
    assert key in message
    assert str(limit) in message


@pytest.mark.parametrize("code", ["snip", "en1993"])
def test_too_many_combinations_are_refused_before_they_are_formed(code):
    live = [{"name": f"c{number}", "kind": "live", "gamma_f": 1.2} for number in range(49)]
    order = changed(cases=lambda cases: [*cases, *(cases[0] | case for case in live)]) | {"code": code}
    assert "more than 2000 combinations" in refusal(order, analysed)


@seeds(8, 80)
def test_a_frame_is_refused_just_when_its_stiffness_is_singular(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        order = frame_order(rng, "snip")
        for bar in order["frames"][0]["bars"]:
            bar["hinges"] = [end for end in ("start", "end") if rng.random() < 0.25]
        model = Pyfe3dFrame(order, pieces=1)
        stiffness = model.stiffness[np.ix_(model.free, model.free)]
        scale = np.diag(stiffness) ** -0.5
        if np.linalg.eigvalsh(stiffness * np.outer(scale, scale))[0] < 1e-12:
            assert "mechanism" in refusal(order), seed
        else:
            assert analysed(order)["cases"], seed
