import hashlib
import itertools
import json
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.factories import DATA
from tests.processes.test_races import MEMBER
from tests.servers import ROOT


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: list(map(json.loads, archive.read(name).splitlines()))
            if name.startswith("tables/")
            else archive.read(name)
            for name in archive.namelist()
            if name != "manifest.json"
        }


def saved(site):
    site.run("backup", site.folder / "again.zip", "--overwrite")
    return contents(site.folder / "again.zip")


@pytest.mark.slow
def test_an_archive_moves_a_site_to_postgresql_whole(new_site, postgres_url, demo_backup):
    site = new_site(GOFRO_DATABASE_URL=postgres_url)
    assert saved(site) == contents(demo_backup[0])
    assert site.serve().api("sales", "orders/", {"order": "N", "members": [MEMBER]})["id"] == 5
    site.run("restore", demo_backup[0], "--overwrite")
    assert saved(site) == contents(demo_backup[0])


@pytest.mark.parametrize("archive", sorted((DATA / "sites").glob("*.zip")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_site_saved_by_each_release_opens_whole(new_site, archive):
    site = new_site(empty=True)
    site.run("restore", archive)
    now = saved(site)
    for name, before in contents(archive).items():
        if name.startswith("files/"):
            assert now[name] == before
        else:
            kept = [now[name][0].index(column) for column in before[0]]
            assert [[row[index] for index in kept] for row in now[name]] == before
    site.passwords["designer"] = site.run("adduser", "designer").strip()
    assert site.serve().api("designer", "orders/1/check/")["passed"]
    assert site.api("designer", "pieces/1/")["status"] == "accepted"
    if archive.stem == "0.1.0":
        assert site.api("designer", "pieces/15/")["records"][0]["welds"] == ["bottom:4000"]
    assert site.do("designer", "orders/1/report/", {})["file_name"]
    passport = site.api("designer", "shipments/1/passport/")
    assert hashlib.sha256(passport).hexdigest() in str(now["tables/production_passport.jsonl"])


@pytest.mark.slow
def test_nothing_is_overwritten_unasked_and_damage_is_found(new_site, demo_backup):
    site, archive = new_site(), demo_backup[0]
    assert "--overwrite" in site.run("restore", archive, expect=2)
    assert "--overwrite" in site.run("backup", archive, expect=2)
    with zipfile.ZipFile(archive) as whole, zipfile.ZipFile(site.folder / "bad.zip", "w") as bad:
        for name in whole.namelist():
            bad.writestr(name, whole.read(name).replace(b"rejected", b"accepted"))
    assert "damaged" in site.run("restore", site.folder / "bad.zip", "--overwrite", expect=2)
    assert "cannot be read" in site.run("restore", DATA / "members.csv", "--overwrite", expect=2)
    assert saved(site) == contents(archive)


@pytest.mark.slow
def test_a_backup_is_consistent_while_the_site_is_written_to(new_site):
    site = new_site().serve()
    site.token("sales")
    with ThreadPoolExecutor(1) as pool:
        backup = pool.submit(site.run, "backup", site.folder / "live.zip")
        for number in itertools.takewhile(lambda _: not backup.done(), itertools.count()):
            site.api("sales", "orders/", {"order": f"N{number}", "members": [MEMBER]})
    backup.result()
    tables = contents(site.folder / "live.zip")
    orders, members, revisions = (
        len(tables[f"tables/orders_{name}.jsonl"]) - 1 for name in ("order", "member", "revision")
    )
    assert orders - 4 == members - 12 == revisions - 12 > 0
    new_site(empty=True).run("restore", site.folder / "live.zip")


def test_the_deployment_check_is_clean(new_site):
    site = new_site(empty=True, GOFRO_SITE_URL="https://gofro.example")
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=site.environment, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_a_new_site_has_no_account_and_answers_healthz(new_site):
    site = new_site(empty=True).serve()
    assert "no accounts yet" in site.server.output()
    assert site.request("GET", "/healthz")[1]["status"] == "ok"
    assert site.request("GET", "/static/gofro/layout.css")[0] == 200
    assert "GOFRO_BROKER_URL" in site.run("worker", expect=2)
    assert "cannot be used" in site.run("serve", "--port", site.url.rpartition(":")[2], expect=2)
