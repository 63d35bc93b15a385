import json
import shutil
import subprocess
import zipfile

import pytest
from dstvparser.parsers.factory import NCFileParserFactory
from pypdf import PdfReader

from drawings import drafting
from drawings.drawing_set import write_set
from gofro.core.errors import InputError
from orders.order_file import order_from_data
from tests.drawings.reading import dimension_values, faults, open_dxf, texts
from tests.factories import STEELS, fields, sample


def order_of(*members):
    return order_from_data({"order": "1", "members": list(members)}, STEELS)


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    data, folder = sample("details.json"), tmp_path_factory.mktemp("set")
    data["members"].append(sample("warehouse.json")["members"][4])
    return folder, write_set(order_from_data(data, STEELS), folder)


def test_every_sheet_reads_back_clean_and_the_masses_agree(drawn):
    folder, manifest = drawn
    for mark in manifest["marks"]:
        documents = [open_dxf((folder / name).read_bytes()) for name in mark["sheets"]]
        assert [faults(document) for document in documents] == [[]] * len(documents), mark["mark"]
        assert mark["mass_kg"] == pytest.approx(
            1.01 * sum(p["quantity"] * p["mass_kg"] for p in mark["parts"]), abs=0.05
        )
        assert any(
            abs(float(text.replace(",", ".")) - mark["mass_kg"]) < 0.06
            for text in texts(documents[0])
            if text.replace(",", "").isdigit()
        )
    assert {7500, 3750, 1270, 1250, 200} <= set(dimension_values(documents[0]))
    assert any("1587" in text for document in documents for text in texts(document))  # the ring: π·505
    general = open_dxf((folder / manifest["general"][0]).read_bytes())
    assert faults(general) == []
    assert manifest["mass_kg"] == pytest.approx(sum(m["quantity"] * m["mass_kg"] for m in manifest["marks"]), abs=0.5)
    assert texts(general).count(f"{manifest['mass_kg']:.1f}".replace(".", ",")) == 2


def test_the_general_sheet_counts_every_sheet_of_the_set(drawn):
    folder, manifest = drawn
    general = texts(open_dxf((folder / manifest["general"][0]).read_bytes()))
    assert general[general.index("Листов") + 1] == str(len(list((folder / "sheets").iterdir())))


def test_identical_parts_share_a_position(drawn):
    by_position = {}
    for mark in drawn[1]["marks"]:
        for part in mark["parts"]:
            by_position.setdefault(part["position"], []).append(
                (part["thickness_mm"], part["width_mm"], part["length_mm"])
            )
    assert all(len(set(sizes)) == 1 for sizes in by_position.values())
    assert max(map(len, by_position.values())) > 1


def test_nc_files_and_contours_hold_the_same_plate(drawn):
    folder, manifest = drawn
    plates = {part["position"]: part for mark in manifest["marks"] for part in mark["parts"] if part["nc1"]}
    assert len(plates) > 40
    for part in plates.values():
        content = (folder / part["nc1"]).read_bytes()
        assert content.startswith(b"ST\r\n") and content.endswith(b"EN\r\n") and content.isascii()
        assert content.split(b"\r\n").index(b"AK") == 26
        read = NCFileParserFactory.create_parser(folder / part["nc1"]).parse()
        assert (read.profile_type, read.material, read.length) == ("B", "C245", part["length_mm"])
        assert max(y for _, y, _ in read.v_contour) == pytest.approx(part["width_mm"])
        space = open_dxf((folder / part["contour"]).read_bytes()).modelspace()
        assert {entity.dxftype() for entity in space} <= {"LWPOLYLINE", "CIRCLE"}
        drilled = sorted(
            (*circle.dxf.center.vec2, 2 * circle.dxf.radius)
            for circle in space.query("CIRCLE")
            if circle.dxf.radius < 30
        )
        assert sorted((hole.x, hole.y, hole.diameter) for hole in read.holes) == drilled


def test_the_pdf_and_the_zip_hold_everything(drawn):
    folder, manifest = drawn
    sheets = manifest["general"] + [name for mark in manifest["marks"] for name in mark["sheets"]]
    assert len(PdfReader(folder / manifest["pdf"]).pages) == len(sheets)
    assert json.loads((folder / "manifest.json").read_text("utf-8")) == manifest
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert set(zipfile.ZipFile(folder / manifest["zip"]).namelist()) == files - {manifest["zip"]}


def test_gdal_opens_every_dxf(drawn):
    if not shutil.which("ogrinfo"):
        pytest.skip("GDAL's ogrinfo is not installed")
    for path in drawn[0].rglob("*.dxf"):
        run = subprocess.run(
            ["ogrinfo", "--config", "DXF_ENCODING", "UTF-8", "-al", "-so", path], capture_output=True, text=True
        )
        assert (run.returncode, "ERROR" in run.stderr, "Feature Count: 0" in run.stdout) == (0, False, False), path


def test_marks_never_share_a_file_and_stale_files_go(tmp_path):
    first = write_set(
        order_of(fields(mark="a/b"), fields(mark="A:B", length_mm=5000), fields(mark="general")), tmp_path
    )
    assert [mark["sheets"] for mark in first["marks"]] == [
        ["sheets/a_b.dxf"],
        ["sheets/A_B~2.dxf"],
        ["sheets/general~2.dxf"],
    ]
    write_set(order_of(fields()), tmp_path)
    assert sorted(path.name for path in (tmp_path / "sheets").iterdir()) == ["general.dxf", "Б1.dxf"]
    assert [path.name for path in (tmp_path / "nc1").iterdir()] == ["1.nc1"]


def test_a_clash_is_an_error_and_writes_nothing(tmp_path):
    nodes = [{"type": "support", "x_mm": 0}, {"type": "stiffeners", "x_mm": 100, "forces": {"q_kn": 10}}]
    with pytest.raises(InputError, match="collides"):
        write_set(order_of(fields(mark="1"), fields(nodes=nodes)), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_pool_draws_the_same_set(tmp_path, monkeypatch):
    order = order_of(
        *(fields(mark=f"Б{n}", length_mm=5000 + n, nodes=[{"type": "support", "x_mm": 0}]) for n in range(3))
    )
    alone = write_set(order, tmp_path / "alone")
    monkeypatch.setattr(drafting, "_WORTH_A_POOL", 0)
    assert write_set(order, tmp_path / "pool") == alone
