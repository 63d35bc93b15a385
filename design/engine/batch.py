"""Checks the rows of many members at once, and picks each member's worst."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from catalog.codes import Basis
from design.checks import Check, Gap, Ratio
from design.codes.base import TITLES, Case, Kind, Rule
from design.engine.rows import Rows, load_values
from design.results import MemberResult
from gofro.core.formula import Floats, given

_SYMBOLS = {
    "hw": "h_w",
    "tw": "t_w",
    "bf": "b_f",
    "tf": "t_f",
    "bf2": "b_f2",
    "tf2": "t_f2",
    "whole_hw": "h′_w",
    "whole_bf": "b′_f",
    "whole_tf": "t′_f",
    "whole_bf2": "b′_f2",
    "whole_tf2": "t′_f2",
    "wave": "a_w",
    "depth": "a_3",
    "flat": "a_1",
    "developed": "s",
    "cover": "t_c",
    "ry_top": "R_y",
    "ry_bottom": "R_y2",
    "ry_web": "R_yw",
    "gamma_c": "γ_c",
    "length": "L",
    "lx": "l_x",
    "ly_top": "l_y1",
    "ly_bottom": "l_y2",
    "kc": "k_c",
    "n": "N",
    "mx": "M_x",
    "my": "M_y",
    "q": "Q",
    "local": "F",
    "bearing": "b",
    "reaction": "V_s",
    "panel": "a",
    "stiffener_width": "b_s",
    "stiffener_thickness": "t_s",
    "rib_width": "b_r",
    "rib_thickness": "t_r",
    "weld": "k_f",
    "tensile": "R_un",
    "edge": "e",
    "swing": "ΔM",
    "strut": "l_s",
    "lateral_factor": "α_LT",
    "bending_factor": "α_LT,0",
    "peak_moment": "M_max",
    "alpha_cr": "α_cr",
}
_UNITS = {
    **dict.fromkeys(("ry_top", "ry_bottom", "ry_web", "tensile"), "MPa"),
    **dict.fromkeys(("n", "q", "local", "reaction"), "N"),
    **dict.fromkeys(("mx", "my", "peak_moment", "swing"), "N·mm"),
    **dict.fromkeys(("gamma_c", "kc", "lateral_factor", "bending_factor", "alpha_cr"), ""),
}


def applies(rule: Rule) -> Floats:
    return rule.when() if callable(rule.when) else rule.when


class Batch:
    """The rows of members of one kind, end to end."""

    def __init__(self, case_type: type[Case], kind: Kind, basis: Basis, members: Sequence[Rows]) -> None:
        self._members = members
        counts = [len(rows.loads) for rows in members]
        self._starts = np.cumsum([0, *counts[:-1]])
        self._owner = np.repeat(np.arange(len(members)), counts)
        setups = np.array([list(setup.values()) for rows in members for setup in rows.setups], dtype=float)
        first_setups = np.cumsum([0, *(len(rows.setups) for rows in members[:-1])])
        setup_of_row = np.concatenate([rows.setup_of_row for rows in members]) + first_setups[self._owner]
        values = {name: column[setup_of_row] for name, column in zip(members[0].setups[0], setups.T, strict=True)}
        values.update(load_values(np.concatenate([rows.loads for rows in members])))
        for rows, start, count in zip(members, self._starts.tolist(), counts, strict=True):
            for name, own in rows.extra.items():
                if name not in values:
                    values[name] = np.empty(len(self._owner))
                values[name][start : start + count] = own
        self._case = case_type(kind, basis, values)
        self._tracer = _Tracer(case_type, kind, basis, values)

    def fill(self, results: Sequence[MemberResult]) -> None:
        with np.errstate(all="ignore"):
            for rule in self._case.rules():
                self._add_checks(rule, results)
            for remark in self._case.remarks():
                for index in np.flatnonzero(np.logical_or.reduceat(self._per_row(remark.when), self._starts)).tolist():
                    if remark.kind.endswith("gap"):
                        results[index].not_checked.append(Gap(remark.text, assumed=remark.kind == "assumed gap"))
                    else:
                        result = results[index]
                        (result.warnings if remark.kind == "warning" else result.assumptions).append(remark.text)
            classes = np.maximum.reduceat(self._per_row(self._case.flange_class()), self._starts)
        for result, flange_class in zip(results, classes.tolist(), strict=True):
            result.flange_class = max(flange_class, result.flange_class or 0) or None

    def _per_row(self, value: Floats) -> Floats:
        return np.broadcast_to(value, self._owner.shape)

    def _add_checks(self, rule: Rule, results: Sequence[MemberResult]) -> None:
        applicable = self._per_row(applies(rule))
        if not applicable.any():
            return
        ratio = rule.evaluate()
        utilization = np.where(applicable, ratio.utilization, -1.0)
        worst = np.maximum.reduceat(utilization, self._starts)
        row_numbers = np.where(utilization == worst[self._owner], np.arange(len(utilization)), len(utilization))
        rows = np.minimum.reduceat(row_numbers, self._starts)
        demands, capacities = (self._per_row(side)[rows].astype(float).tolist() for side in ratio[:2])
        title, clause = TITLES[rule.id], self._case.CLAUSES[rule.id]
        own_rows = (rows - self._starts).tolist()
        for index, (value, row) in enumerate(zip(worst.tolist(), rows.tolist(), strict=True)):
            if value >= 0 and (not rule.guard or _is_stricter(value, results[index])):
                label, trace = (self._members[index].label(own_rows[index]), partial(self._tracer.ratio, rule.id, row))
                sides = demands[index], capacities[index], ratio.unit
                results[index].checks.append(
                    Check(rule.id, title, clause, value, *sides, label, trace, None, rule.reason)
                )


def _is_stricter(utilization: float, result: MemberResult) -> bool:
    """Than the member's checks of load so far, if they pass."""
    others = (check.utilization for check in result.checks if check.depends_on_load)
    return all(other <= 1 and (utilization > 1 or other < utilization * (1 - 1e-9)) for other in others)


class _Tracer:
    """Runs one row again on `Term`s. Checks that share a row share its case, and so its lines of working."""

    def __init__(self, case_type: type[Case], kind: Kind, basis: Basis, values: Mapping[str, Floats]) -> None:
        self._new_case = partial(case_type, kind, basis)
        self._symbols = {**_SYMBOLS, **case_type.SYMBOLS}
        self._values = values
        self._cases: dict[int, Case] = {}

    def ratio(self, rule_id: str, row: int) -> Ratio:
        if row not in self._cases:
            self._cases[row] = self._new_case({name: self._input(name, row) for name in self._values})
        with np.errstate(all="ignore"):
            return next(rule for rule in self._cases[row].rules() if rule.id == rule_id).evaluate()

    def _input(self, name: str, row: int) -> Floats:
        value = self._values[name][row]
        return given(self._symbols[name], value, _UNITS.get(name, "mm")) if name in self._symbols else value
