"""Schemathesis sends each route what its OpenAPI schema allows, and what it does not."""

import os
import subprocess
import sys

import pytest

EXAMPLES = "100" if os.environ.get("GOFRO_TEST_PROFILE") == "long" else "4"
OWN_ROUTES = {
    "sales": "/(orders|members|customers|quotes|calculations|search|waiting|jobs)/",
    "designer": "/(approve|draw|drawing-set|drawings|profiles)/",
    "shop": "/(release|cutting|labels|stages|shipments)/",
    "inspector": "/(pieces|readings|nonconformances|certificates|welders|instruments|holds|passport)/",
    "administrator": "/(users|tokens|history|company|steels|price-lists|quality)/",
}


@pytest.mark.parametrize("role", OWN_ROUTES)
@pytest.mark.slow
def test_no_route_answers_with_a_server_error(new_site, role, request):
    # PostgreSQL, where it is to be had, refuses more than SQLite: NUL characters, long text and large numbers.
    on_postgres = os.environ.get("GOFRO_TEST_POSTGRES_URL")
    site = new_site(**({"GOFRO_DATABASE_URL": request.getfixturevalue("postgres_url")} if on_postgres else {})).serve()
    (site.folder / "schema.json").write_bytes(site.api(role, "schema/"))
    command = [sys.executable, "-m", "schemathesis.cli", "run", "schema.json", "--url", site.url, "--seed", "1"]
    command += ["--header", f"Authorization: Bearer {site.token(role)}", "--include-path-regex", OWN_ROUTES[role]]
    command += ["--checks", "not_a_server_error", "--phases", "fuzzing", "--max-examples", EXAMPLES]
    command += ["--suppress-health-check", "all", "--generation-database", "none", "--no-shrink"]
    done = subprocess.run(command, cwd=site.folder, capture_output=True, encoding="utf-8")
    assert "Traceback" not in site.server.output(), site.server.output()[-5000:]
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr
