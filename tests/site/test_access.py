import re
from pathlib import Path

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver

from drawings.models import Drawing
from gofro.accounts.models import User
from orders.models import Quote
from tests.site_fixtures import Person

ROLES = {"S": "sales", "D": "designer", "H": "shop", "I": "inspector", "A": "administrator"}
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
LINES = [
    line.split() for line in (Path(__file__).parent / "access.txt").read_text().splitlines() if line.startswith("/")
]
TABLE = {route: dict(zip(rest[::2], rest[1::2], strict=True)) for route, *rest in LINES}


def routes(patterns, prefix="/"):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, route)
        else:
            route = re.sub(r"<int:\w+>|\(\?P<pk>[^/]+\)", "N", route)
            yield re.sub(r"<slug:(\w+)>|\(\?P<(\w+)>.+\)", lambda found: (found[1] or found[2]).upper(), route)


def address(route):
    values = {
        "N": "1",
        "MARK": "WTB1000-300x16",
        "KIND": "dxf" if "drawings" in route else "kit",
        "TOKEN": Drawing.objects.first().token,
    }
    return "/".join(values.get(step, step) for step in route.split("/"))


def answer(client, method, url):
    with transaction.atomic():
        response = client.generic(method, url)
        transaction.set_rollback(True)
    return response


def test_every_route_is_in_the_table():
    assert set(routes(get_resolver().url_patterns)) == set(TABLE)


@pytest.mark.parametrize("letter", ROLES)
def test_a_role_reaches_its_own_routes_and_no_other(db, letter):
    client, wrong = Person(ROLES[letter]), []
    # Signing out goes last.
    for route, allowed in sorted(TABLE.items(), key=lambda row: row[0] == "/logout/"):
        url = address(route)
        for method in METHODS if route.startswith("/api/") else METHODS[:2]:
            status = answer(client, method, url).status_code
            if status >= 500 or (status not in (403, 405)) != bool({letter, "*"} & set(allowed.get(method, ""))):
                wrong.append((method, route, status))
    assert wrong == []


@pytest.mark.slow
def test_with_no_login_only_public_routes_answer(db):
    for route, allowed in TABLE.items():
        for method in METHODS:
            response = answer(Client(), method, address(route))
            closed = response.status_code in (401, 405) or response.get("Location", "").startswith("/login/?next=")
            assert closed == (allowed.get(method) != "*"), (method, route)


@pytest.mark.parametrize("role", ["designer", "shop", "inspector"])
def test_no_page_or_route_shows_a_price_to_other_roles(db, role):
    totals = [quote.content["total"].split(".")[0] for quote in Quote.objects.all()]
    client, found = Person(role), []
    assert totals[0] in Person("sales").text("/api/v1/history/")
    for route in (route for route, allowed in TABLE.items() if "GET" in allowed and "schema" not in route):
        text = re.sub(r"(?<=\d)\s(?=\d)", "", client.get(address(route)).getvalue().decode(errors="ignore"))
        found += [route for total in totals if total in text]
    assert found == []


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("role", ROLES.values())
@pytest.mark.slow
def test_every_link_that_a_role_is_shown_opens(db, role, language):
    User.objects.update(language=language)
    client, waiting, seen, broken = Person(role), ["/"], {"/"}, []
    while waiting:
        response = client.get(url := waiting.pop(), follow=True)
        if response.status_code != 200:
            broken.append((url, response.status_code))
        elif response["Content-Type"].startswith("text/html"):
            page = response.content.decode()
            assert not re.search(r'(src|href)="(https?:)?//', page), url
            for link in re.findall(r'(?:href|src)="(/[^"#]*)', page):
                if (shape := re.sub(r"(?<!orders)/[0-9a-f]+/|(?<==)[^&]*", "/", link)) not in seen:
                    seen.add(shape)
                    waiting.append(link.replace("&amp;", "&"))
    assert broken == []
    assert len(seen) > 30
