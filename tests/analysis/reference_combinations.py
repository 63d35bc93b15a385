"""Every combination that a code asks for, by brute force: SP 20.13330 section 6, and EN 1990 (6.10)."""

from itertools import combinations, permutations, product

from tests.analysis.reference_statics import extent, intensity, scaled

EN_PSI_0 = {"long": 1.0, "live": 0.7, "snow": 0.5, "wind": 0.6}


def _subsets(items):
    return [subset for count in range(len(items) + 1) for subset in combinations(items, count)]


def _exclude_each_other(first, second):
    same_weather = first["kind"] == second["kind"] and first["kind"] in ("snow", "wind")
    return same_weather or bool(first.get("group") and first.get("group") == second.get("group"))


def _shares(present, cases, code):
    if code == "en1993":
        return [{i: 1 if i == lead else EN_PSI_0[cases[i]["kind"]] for i in present} for lead in present] or [{}]
    long = [i for i in present if cases[i]["kind"] == "long"]
    short = [i for i in present if i not in long]
    return [
        dict(zip(first, [1] + [0.95] * 9, strict=False)) | dict(zip(second, [1, 0.9] + [0.7] * 9, strict=False))
        for first, second in product(permutations(long), permutations(short))
    ]


def variable_shares(cases, code):
    """ψ by the index of each variable case that acts."""
    variable = [index for index, case in enumerate(cases) if case["kind"] != "dead"]
    for present in _subsets(variable):
        if not any(_exclude_each_other(cases[a], cases[b]) for a, b in combinations(present, 2)):
            yield from _shares(present, cases, code)


def low_factor(gamma_f, code):
    return min(gamma_f, 1.0 if code == "en1993" else 0.9)


def frame_factors(cases, code, service=False):
    """Factors by case, with all dead cases high or all low."""
    for shares, low in product(list(variable_shares(cases, code)), (False, True)):
        factors = []
        for index, case in enumerate(cases):
            gamma_f = 1 if service else case["gamma_f"]
            if case["kind"] == "dead":
                factors.append(low_factor(gamma_f, code) if low and not service else gamma_f)
            else:
                factors.append(gamma_f * shares.get(index, 0))
        yield factors


def _within(load, span, length):
    if "kn" in load:
        return [load] if span[0] <= load["x_mm"] < span[1] or load["x_mm"] == span[1] == length else []
    start, end = extent(load, length)
    start, end = max(start, span[0]), min(end, span[1])
    if end <= start:
        return []
    first, last = (float(intensity(load, length, x)) for x in (start + 1e-9, end - 1e-9))
    return [{**load, "from_mm": start, "to_mm": end, "kn_m": first, "kn_m_end": last}]


def beam_load_sets(loads, beam, code, service=False, all_low=True):
    """The factored loads of each combination, with live load on every choice of spans."""
    if not any("case" in load for load in loads):
        yield [scaled(load, 1 if service else load["gamma_f"]) for load in loads]
        return
    keys = list(dict.fromkeys((load["case"], load.get("name"), load.get("group")) for load in loads))
    cases = [{"kind": kind, "group": group} for kind, _, group in keys]
    for shares in variable_shares(cases, code):
        has_live = any(cases[index]["kind"] == "live" for index in shares)
        patterns = _subsets(beam.spans)[1:] if has_live else [()]
        for spans, low in product(patterns, (False, True) if all_low and not service else (False,)):
            factored = []
            for load in loads:
                gamma_f = 1 if service else load["gamma_f"]
                share = shares.get(keys.index((load["case"], load.get("name"), load.get("group"))))
                if load["case"] == "dead":
                    factored.append(scaled(load, low_factor(gamma_f, code) if low else gamma_f))
                elif share and load["case"] == "live":
                    factored += [scaled(p, gamma_f * share) for s in spans for p in _within(load, s, beam.length)]
                elif share:
                    factored.append(scaled(load, gamma_f * share))
            yield factored
