"""An order's whole set as files in a folder: sheets, contours, NC files, one PDF, a manifest and a ZIP."""

import json
import shutil
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from design.checking import check_member
from design.joined import assembled_joints
from design.results import MemberResult
from drawings.drafting import Commission, DrawnSheet, design_remarks, draw_all, joint_remarks, marks_to_draw
from drawings.output.dxf import contour_dxf
from drawings.output.nc1 import part_nc1
from drawings.output.pdf import sheets_pdf
from drawings.paper.frame import TitleBlock
from drawings.sheets.general_sheet import MarkSummary, general_sheets
from drawings.sheets.joint_sheet import JointSummary, joint_sheet
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text
from gofro.core.spelling import FileStems
from orders.member import Order
from orders.parts.assembly import add_positions
from orders.parts.part import Part

PDF_NAME, ZIP_NAME, MANIFEST_NAME = "drawings.pdf", "drawings.zip", "manifest.json"


class SetWriter:
    """Gathers a set in `folder`, which is empty."""

    def __init__(self, folder: Path, order: str) -> None:
        self.folder, self.order = folder, order
        self.summaries: list[MarkSummary] = []
        self._stems = FileStems()
        self._general_stem = self._stems.take("general")
        self._marks: list[dict[str, Any]] = []
        self._joints: list[tuple[JointSummary, dict[str, Any]]] = []
        self._previews: list[Path] = []
        self._parts: dict[int, Part] = {}
        self._quantities = Counter[int]()

    def _write(self, name: str, content: bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return name

    def _write_sheets(self, stem: str, sheets: Sequence[DrawnSheet]) -> tuple[list[str], list[Path]]:
        stems = [stem if index == 1 else f"{stem}.{index}" for index in range(1, len(sheets) + 1)]
        pairs = list(zip(stems, sheets, strict=True))
        previews = [self.folder / self._write(f"previews/{name}.svg", sheet.svg.encode()) for name, sheet in pairs]
        return [self._write(f"sheets/{name}.dxf", sheet.dxf) for name, sheet in pairs], previews

    def add_mark(
        self, summary: MarkSummary, parts: Mapping[int, tuple[Part, int]], sheets: Sequence[DrawnSheet], **more: Any
    ) -> None:
        """`parts` are by position, each with its count in one piece."""
        names, previews = self._write_sheets(self._stems.take(summary.mark), sheets)
        self._previews += previews
        self.summaries.append(summary)
        listed = []
        for position, (part, count) in sorted(parts.items()):
            self._parts[position] = part
            self._quantities[position] += count * summary.quantity
            files = {"nc1": f"nc1/{position}.nc1", "contour": f"contours/{position}.dxf"}
            sizes = {"thickness_mm": part.thickness, "width_mm": part.width, "length_mm": round(part.length, 1)}
            about: dict[str, Any] = {
                "position": position,
                "quantity": count,
                "mass_kg": round(part.mass_kg, 3),
                "form": part.form,
            }
            listed.append({**about, "steel": part.steel, **sizes, **(files if part.is_flat else dict.fromkeys(files))})
        about = {"mark": summary.mark, "profile": summary.profile, "quantity": summary.quantity, **more}
        self._marks.append({**about, "mass_kg": round(summary.mass_kg, 2), "sheets": names, "parts": listed})

    def add_joint(self, summary: JointSummary, sheet: DrawnSheet, **more: Any) -> None:
        names, previews = self._write_sheets(self._stems.take(f"joint-{summary.name}"), [sheet])
        self._previews += previews
        about = {"name": summary.name, "type": summary.type, "count": summary.count, "marks": summary.marks}
        kit = {
            "bolts": summary.bolt_count,
            "plies": summary.plies,
            "loose": summary.loose,
            "ships_with": summary.ships_with,
        }
        self._joints.append((summary, {**about, **kit, **more, "sheets": names}))

    def finish(self, block: TitleBlock, code_title: str) -> dict[str, Any]:
        joints = [summary for summary, _ in self._joints]
        sheets = general_sheets(self.summaries, block, code_title, len(self._previews), joints)
        general = list(map(DrawnSheet.of, sheets))
        names, previews = self._write_sheets(self._general_stem, general)
        for position, part in self._parts.items():
            if part.is_flat:
                self._write(f"contours/{position}.dxf", contour_dxf(part))
                self._write(f"nc1/{position}.nc1", part_nc1(part, self.order, position, self._quantities[position]))
        self._write(
            PDF_NAME, sheets_pdf(self.order, (path.read_text("utf-8") for path in (*previews, *self._previews)))
        )
        shutil.rmtree(self.folder / "previews")
        mass = round(sum(summary.mass_kg * summary.quantity for summary in self.summaries), 2)
        manifest = {
            "order": self.order,
            "mass_kg": mass,
            "general": names,
            "pdf": PDF_NAME,
            "zip": ZIP_NAME,
            "marks": self._marks,
            "joints": [listed for _, listed in self._joints],
        }
        self._write(MANIFEST_NAME, json.dumps(manifest, ensure_ascii=False, indent=1).encode())
        files = sorted(path for path in self.folder.rglob("*") if path.is_file())
        with zipfile.ZipFile(self.folder / ZIP_NAME, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in files:
                archive.write(path, path.relative_to(self.folder).as_posix())
        return manifest


def write_set(order: Order, out: Path) -> dict[str, Any]:
    """Draws an order file. Nobody has approved it, and every sheet says so. `out` is touched only at the end."""
    block = TitleBlock(order=order.number, customer=order.customer, language=order.language)
    positions: dict[str, int] = {}
    statuses: dict[str, str] = {}
    joined: list[MemberResult] = []

    def commissions() -> Iterator[Commission]:
        sheet = 1
        for member in order.members:
            result = check_member(member, order.basis)
            statuses[member.mark] = result.status
            if member.joints:
                joined.append(result)
            for mark in marks_to_draw(result):
                sheet += 1
                own_block = replace(block, sheet=str(sheet), link=f"{order.number} {mark.mark}")
                yield Commission(mark, add_positions(positions, mark), own_block, design_remarks(result))

    with tempfile.TemporaryDirectory() as scratch:
        writer = SetWriter(Path(scratch), order.number)
        for commission, sheets in draw_all(commissions(), len(order.members)):
            mark = commission.mark
            parts = {positions[part.key]: (part, count) for part, count in mark.parts.items()}
            writer.add_mark(
                MarkSummary.of(mark, commission.block.sheet), parts, sheets, check=statuses[mark.member.mark]
            )
        _add_joints(writer, joined, positions, block)
        manifest = writer.finish(block, order.basis.title)
        with at(str(out)):
            _replace_set(Path(scratch), out)
    return manifest


def _add_joints(
    writer: SetWriter, results: Sequence[MemberResult], positions: Mapping[str, int], block: TitleBlock
) -> None:
    """Their sheets follow the marks'."""
    sheets = {summary.mark: summary.sheet for summary in writer.summaries}
    remarks = {result.member.key: design_remarks(result) for result in results}
    for number, joint in enumerate(assembled_joints(results), start=len(writer.summaries) + 2):
        own_block = replace(block, sheet=str(number), link=f"{block.order} {joint.name}")
        of_marks = [sheets[mark.mark] for mark in joint.marks]
        sheet = joint_sheet(joint, positions, own_block, of_marks, joint_remarks(joint, remarks))
        writer.add_joint(JointSummary.of(joint, positions, own_block.sheet), DrawnSheet.of(sheet))


def _replace_set(source: Path, out: Path) -> None:
    """Files that an earlier set listed go first: a stale NC file under a reused position would be cut."""
    try:
        for stale in _listed_files(out):
            stale.unlink(missing_ok=True)
        for path in sorted(path for path in source.rglob("*") if path.is_file()):
            target = out / path.relative_to(source)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
    except OSError as error:
        raise InputError(Text("The folder cannot be written: %(reason)s.", reason=error.strerror or error)) from None


def _listed_files(folder: Path) -> list[Path]:
    try:
        manifest = json.loads((folder / MANIFEST_NAME).read_text("utf-8"))
        drawn = [*manifest["marks"], *manifest.get("joints", ())]
        names = [*manifest["general"], *(name for one in drawn for name in one["sheets"])]
        names += [
            part[key] for mark in manifest["marks"] for part in mark["parts"] for key in ("nc1", "contour") if part[key]
        ]
        return [folder / name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())]
    except (OSError, ValueError, KeyError, TypeError):
        return []
