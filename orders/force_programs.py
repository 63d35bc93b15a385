"""The analysis programs whose tables of bar forces can be read."""

from collections.abc import Mapping
from dataclasses import dataclass

from gofro.core.i18n import Text
from gofro.core.tables import Column, Quantity

_F, _M = Quantity.FORCE, Quantity.MOMENT


def _columns(names: Mapping[str, str], passed_over: str) -> tuple[Column, ...]:
    """`names` has each column's headers, joined by |. A plate's table lacks N or Q, and so is never taken."""
    quantities = {"n_kn": _F, "q_kn": _F, "weak_shear": _F, "mx_knm": _M, "my_knm": _M, "torsion": _M}
    required = ("element", "n_kn", "mx_knm", "q_kn")
    read = (
        Column(key, tuple(headers.split("|")), quantities.get(key), key in required) for key, headers in names.items()
    )
    return (*read, *(Column(name, (name,), ignored=True) for name in passed_over.split("|")))


@dataclass(frozen=True)
class Program:
    """Of its columns, `case` names a combination, `load_case` a load case, and `envelope` a row of РСУ."""

    title: str
    columns: tuple[Column, ...]
    signs: Text
    axial_sign: int = 1
    blank_repeats: bool = False
    named_elements: bool = False


def _csi(title: str, element: str, passed_over: str) -> Program:
    names = {
        "element": element,
        "case": "OutputCase|Load Case/Combo",
        "case_type": "CaseType",
        "step_type": "StepType",
        "step": "StepNum|Step Number",
        "n_kn": "P",
        "mx_knm": "M3",
        "my_knm": "M2",
        "q_kn": "V2",
        "weak_shear": "V3",
        "torsion": "T",
    }
    return Program(
        title,
        (*_columns(names, passed_over), Column("station", ("Station",), Quantity.LENGTH, unit_implied=True)),
        Text("M3 is read as Mx, M2 as My, V2 as Q and P as N, with the same signs."),
        named_elements=True,
    )


_RUSSIAN = {"n_kn": "N", "mx_knm": "My", "my_knm": "Mz", "q_kn": "Qz", "weak_shear": "Qy", "torsion": "Mk|Mx|Mкр"}
_RUSSIAN_SIGNS = Text("Their My is read as Mx, Mz as My and Qz as Q, with the same signs.")
PROGRAMS = {
    "lira": Program(
        "ЛИРА-САПР",
        _columns(
            {
                "element": "№ элем|№ элемента|№ елем",
                "station": "№ сечен|№ сечения|№ перер",
                "case": "№ РСН|№ РСЗ",
                "load_case": "№ загруж|№ загружения|№ завант",
                "envelope": "№№ загруж|№№ завант",
                "mode": "Составл|Составляющая|Складова",
                **_RUSSIAN,
            },
            "№ столбца|Группа РСУ|Критерий|Кран/сейсм|Ry|Rz|Тип элем|Тип елем|№ стовпця|Група РСЗ|Критерій",
        ),
        _RUSSIAN_SIGNS,
    ),
    "scad": Program(
        "SCAD",
        _columns(
            {
                "element": "Элем.|Элемент|Елем.",
                "station": "Сеч.|Сечение|Перер.",
                "case": "Комбинация|Комбінація",
                "load_case": "Загружение|Завантаження",
                "envelope": "Крит.",
                "mode": "Форма",
                **_RUSSIAN,
            },
            "УНГ|СТ|Вид|Тип|Формула|КС|Критерий",
        ),
        _RUSSIAN_SIGNS,
        blank_repeats=True,
    ),
    "sap2000": _csi("SAP2000", "Frame", "FrameElem|ElemStation"),
    "etabs": _csi("ETABS", "Unique Name", "Story|Beam|Column|Brace|Element|Elem Station|Location"),
    "robot": Program(
        "Robot",
        _columns(
            {
                "element": "Bar/Node/Case|Member/Node/Case|Bar/Point/Case|Member/Point/Case|Bar/Point (m)/Case|"
                "Member/Point (m)/Case|Стержень/Узел/Нагружение|Стержень/Точка (м)/Нагружение",
                "n_kn": "FX",
                "mx_knm": "MY",
                "my_knm": "MZ",
                "q_kn": "FZ",
                "weak_shear": "FY",
                "torsion": "MX",
            },
            "Definition",
        ),
        Text("MY is read as Mx, MZ as My and FZ as Q. FX is positive in compression, so N is −FX."),
        axial_sign=-1,
    ),
}
