"""Loads in words, for beams and frames alike."""

from gofro.core.i18n import local_number, tr
from orders.kinds import CASE_KINDS


def case_kind_text(kind: str, group: str, psi_0: float | None) -> str:
    parts = [str(CASE_KINDS[kind])]
    if group:
        parts.append(tr("group %(name)s", name=group))
    if psi_0 is not None:
        parts.append(f"ψ0 = {local_number(psi_0)}")
    return ", ".join(parts)


def spread_text(first: float, last: float | None, start: float | None, end: float | None) -> str:
    size = local_number(first) if last in (None, first) else f"{local_number(first)}…{local_number(last or 0)}"
    text = tr("%(load)s kN/m", load=size.replace("-", "−"))
    if end is not None:
        return tr("%(load)s from %(start)s to %(end)s mm", load=text, start=float(start or 0), end=float(end))
    return tr("%(size)s from %(x)s mm", size=text, x=float(start)) if start else text
