"""No stored file takes another's place, and a backup tells when one has."""

import json
import zipfile

import pytest
from django.core.files.base import ContentFile

from gofro.core.errors import RefusedError
from gofro.web.downloads import read_stored, store
from gofro.web.storage import write_once
from production.models import Certificate
from tests.processes.test_backup import contents, saved


def on_s3(s3):
    return write_once(json.loads(s3.environment["GOFRO_STORAGE"]))


def test_a_storage_that_would_overwrite_does_not(s3, tmp_path):
    options = {"location": tmp_path, "allow_overwrite": True}
    on_disk = write_once({"BACKEND": "django.core.files.storage.FileSystemStorage", "OPTIONS": options})
    for storage in (on_s3(s3), on_disk):
        names = [storage.save("scans/scan.pdf", ContentFile(content)) for content in (b"first", b"second")]
        assert [storage.open(name).read() for name in names] == [b"first", b"second"]


def test_two_scans_that_are_stored_at_once_on_s3_both_stay(s3, monkeypatch):
    storage, scans = on_s3(s3), [Certificate().scan for _ in range(2)]
    # Each writer looks before the other has written.
    monkeypatch.setattr(storage, "exists", lambda name: False)
    for scan in scans:
        scan.storage = storage
    digests = [store(scan, "scan.pdf", content) for scan, content in zip(scans, (b"first", b"second"), strict=True)]
    assert list(map(read_stored, scans, digests)) == [b"first", b"second"]
    s3.bucket.Object(scans[0].name).delete()
    with pytest.raises(RefusedError, match="is missing"):
        read_stored(scans[0])
    s3.stop()
    with pytest.raises(RefusedError, match="does not answer"):
        on_s3(s3).save("late.pdf", ContentFile(b"late"))


@pytest.mark.parametrize("described", [{}, [], {"BACKEND": "no_such.Storage"}])
def test_a_wrong_setting_is_named(described):
    with pytest.raises(RefusedError, match="GOFRO_STORAGE"):
        write_once(described)


def test_a_backup_names_a_file_that_is_not_its_records(new_site):
    site = new_site()
    passport = next((site.folder / "data/files/passports").rglob("*.pdf"))
    issued = passport.read_bytes()
    passport.write_bytes(b"Another file")
    said = site.run("backup", site.folder / "site.zip", expect=1)
    assert passport.name in said.replace("\n", "") and "verified" not in said
    passport.write_bytes(issued)
    assert passport.name in site.run("restore", site.folder / "site.zip", "--overwrite").replace("\n", "")
    assert passport.read_bytes() == issued


@pytest.mark.slow
def test_a_site_moves_to_s3_and_works_there(new_site, demo_backup, s3):
    site = new_site(empty=True, **s3.environment)
    site.run("restore", demo_backup[0])
    assert saved(site) == contents(demo_backup[0])
    assert site.serve().do("designer", "orders/3/draw/", {})["result"] == {"drawn": 2}
    job = site.do("designer", "orders/3/report/", {})
    assert site.api("designer", f"jobs/{job['id']}/file/").startswith(b"%PDF")
    assert "verified" in site.run("backup", site.folder / "s3.zip")
    assert not (site.folder / "data/files").exists()
    with zipfile.ZipFile(site.folder / "s3.zip") as archive:
        files = {name.removeprefix("files/") for name in archive.namelist() if name.startswith("files/")}
    assert files == {stored.key for stored in s3.bucket.objects.all()}
    s3.bucket.Object(next(name for name in files if name.startswith("jobs/"))).put(Body=b"Another file")
    assert "not the one" in site.run("backup", site.folder / "s3.zip", "--overwrite", expect=1)
