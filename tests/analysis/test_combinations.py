"""Envelopes against every combination by brute force, and diagrams through given rows against the true ones."""

import numpy as np

from design.frames.analysis import analysis_of
from orders.order_file import order_from_data
from tests.analysis import hidden_loads, random_members
from tests.analysis.random_frames import frame_order
from tests.analysis.random_members import result_of
from tests.analysis.reference_buckling import elastic_modulus
from tests.analysis.reference_combinations import beam_load_sets, frame_factors
from tests.analysis.reference_statics import Beam, load_places
from tests.analysis.seeds import seeds
from tests.analysis.test_critical_loads import drawn
from tests.factories import STEELS, check_of


def envelope_gaps(ours, theirs):
    """How far ours falls short of theirs and how far it goes beyond, as shares of the peak. Rows are combinations."""
    ours, theirs = (np.maximum([rows.max(axis=0), -rows.min(axis=0)], 0) for rows in map(np.array, (ours, theirs)))
    return np.array([(theirs - ours).max(), (ours - theirs).max()]) / theirs.max()


def each_dead_case_high_or_low(loads, code):
    """The same loads, with every choice of the dead cases that are at their low factor."""
    variants = [[]]
    for load in loads:
        low = [load | {"gamma_f": 1.0 if code == "en1993" else 0.9}] if load["case"] == "dead" else []
        variants = [[*variant, choice] for variant in variants for choice in (load, *low)]
    return variants


def cased_beam(rng, code):
    member = random_members.beam(rng, code, cases=1, most_cases=4)
    member["beam"].pop("n_kn", None)
    return member, Beam(member, elastic_modulus(code))


def beam_envelope_gaps(seed):
    rng, code = drawn(seed)
    member, beam = cased_beam(rng, code)
    fields, x = member["beam"], np.linspace(7, beam.length - 7, 41) + 1e-2
    variants = each_dead_case_high_or_low(fields["loads"], code)
    load_sets = [loads for variant in variants for loads in beam_load_sets(variant, beam, code, all_low=False)]
    m, q = np.stack([beam.forces(loads, fields.get("end_moments_knm", (0, 0)))(x) for loads in load_sets], axis=1)
    _, our_m, our_q = result_of(member, code).beam.forces.everywhere(x)
    return np.maximum(envelope_gaps(our_m, m), envelope_gaps(our_q, q))


def deflection_limit(span, overhangs):
    """SP 20.13330, over a room up to 6 m high."""
    span *= 2 if overhangs else 1
    spans = np.array([1000, 3000, 6000, 12_000, 24_000])
    return np.interp(span, [0, *spans, 240_000], [0, *spans / (120, 150, 200, 250, 300), 800])


def deflection_error(seed):
    rng, code = drawn(seed)
    member = random_members.beam(rng, code, cases=1, most_cases=2)
    beam, worst = Beam(member, elastic_modulus(code)), 0
    member["beam"].pop("end_moments_knm", None)
    load_sets = list(beam_load_sets(member["beam"]["loads"], beam, code, service=True))
    for start, end in beam.spans:
        points = [x for x in load_places(member["beam"]["loads"], beam.length) if start < x < end]
        greatest = abs(beam.deflections(load_sets, [*np.linspace(start, end, 25), *points])).max()
        worst = max(worst, greatest / deflection_limit(end - start, not {start, end} <= {*beam.supports}))
    return abs(check_of(result_of(member, code), "deflection").utilization / worst - 1)


def frame_envelope_gaps(seed):
    """Gofro's own results by case, which other tests check, under the factors of the brute force."""
    rng, code = drawn(seed)
    data = frame_order(rng, code, [rng.choice(["dead", "long", "live", "snow", "wind"]) for _ in range(4)], False)
    cases = data["frames"][0]["cases"]
    for case in cases:
        case |= {"group": "g"} if case["kind"] != "dead" and rng.random() < 0.3 else {}
    order = order_from_data(data, STEELS)
    analysis = analysis_of(order.frames[0], order.basis)
    variants = each_dead_case_high_or_low([case | {"case": case["kind"]} for case in cases], code)
    factors = np.array([row for variant in variants for row in frame_factors(variant, code)])
    by_case, ours = analysis.by_case, analysis.first_order
    theirs = {key: np.tensordot(factors, getattr(by_case, key)[: len(cases)], 1) for key in "nmq"}
    short, beyond = np.max([envelope_gaps(getattr(ours, key), theirs[key]) for key in "nmq"], axis=0)
    # The brute force does not place a frame's live load span by span.
    return short, 0 if any(case["kind"] == "live" for case in cases) else beyond


def diagram_shortfall(seed):
    rng, code = drawn(seed)
    hidden = hidden_loads.hidden_beam(rng, code)
    loaded = result_of(hidden_loads.as_a_diagram(hidden, code, rng), code).loaded[0]
    x = np.arange(25, hidden["length_mm"], 50.0)
    m, q = hidden_loads.true_forces(hidden, code, x)
    bound = loaded.forces.everywhere(x)[1] / 1e6
    moment = max((m - bound.max(axis=0)).max(), (bound.min(axis=0) - m).max()) / abs(m).max()
    shear = abs(q) - loaded.shear.max(axis=(0, 2))[loaded.forces.located(x)[0]] / 1e3
    return max(moment, shear.max() / abs(q).max())


@seeds(8, 100)
def test_a_beams_envelope_is_that_of_every_combination(seeds):
    """One span under downward loads takes its dead load high only, which shows near its points of no shear."""
    for seed in seeds:
        short, beyond = beam_envelope_gaps(seed)
        _, beam = cased_beam(*drawn(seed))
        assert short < (0.04 if len(beam.spans) == 1 else 0.003), seed
        assert beyond < 0.03, seed


@seeds(20, 300)
def test_a_frames_envelope_is_that_of_every_combination(seeds):
    for seed in seeds:
        short, beyond = frame_envelope_gaps(seed)
        assert short < 0.005, seed
        assert beyond < 1e-6, seed


@seeds(5, 60)
def test_deflection_is_the_worst_of_the_service_combinations(seeds):
    assert [seed for seed in seeds if deflection_error(seed) > 0.005] == []


@seeds(20, 300)
def test_a_diagram_through_given_rows_is_never_under_the_true_one(seeds):
    assert [seed for seed in seeds if diagram_shortfall(seed) > 1e-4] == []
