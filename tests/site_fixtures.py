"""The example site, loaded once, and clients for its roles. Each test's changes are rolled back."""

import json
import re

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from gofro.accounts.models import User
from gofro.jobs import embedded
from gofro.site.demo import prepare_demo
from gofro.site.demo_shop import ExampleShop
from orders.models import Order


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        prepare_demo("http://testserver")


def without_csrf_token(page):
    """The token's 64 random letters and digits can spell any short word that a test looks for."""
    return re.sub(r'(?<=")[A-Za-z0-9]{64}(?=")', "", page)


class Person(Client):
    def __init__(self, role):
        super().__init__()
        self.user = User.objects.get(username=role)
        self.force_login(self.user)

    def api(self, path, data=None, method="post", expect=(200, 201, 204), **options):
        """With no data, a GET. A job is run, and its final state is given."""
        url = f"/api/v1/{path}"
        if data is None and method == "post":
            response = self.get(url)
        elif isinstance(data, dict) and any(isinstance(one, SimpleUploadedFile) for one in data.values()):
            response = self.post(url, data)
        else:
            response = self.generic(method.upper(), url, json.dumps(data), "application/json", **options)
        if response.status_code == 202:
            embedded.run_queued()
            return self.get(response["Location"]).json()
        assert response.status_code in (expect if isinstance(expect, tuple) else (expect,)), response.content.decode()[
            :2000
        ]
        if response.streaming:
            return response.getvalue()
        return response.json() if response.content else None

    def refused(self, path, data, status=409, **options):
        """The causes, as one text."""
        return " ".join(
            f"{error['place']}: {error['cause']}" for error in self.api(path, data, expect=status, **options)["errors"]
        )

    def text(self, url, data=None, expect=200):
        response = self.get(url) if data is None else self.post(url, data, follow=True)
        assert response.status_code == expect, response.content.decode()[-3000:]
        return without_csrf_token(response.content.decode())


def _person(role):
    @pytest.fixture(name=role)
    def person(db):
        cache.clear()
        return Person(role)

    return person


sales, designer, shop, inspector, administrator = map(
    _person, ("sales", "designer", "shop", "inspector", "administrator")
)


@pytest.fixture
def canopy(db):
    """In production, with a piece at every stage."""
    return Order.objects.get(number="2038")


@pytest.fixture
def warehouse(db):
    """Confirmed and checked."""
    return Order.objects.get(number="2041")


@pytest.fixture
def enquiry(db):
    return Order.objects.get(number="2042")


@pytest.fixture
def hangar(db):
    """Confirmed and checked, with one frame of two marks."""
    return Order.objects.get(number="2044")


@pytest.fixture
def example_shop(shop, inspector):
    return ExampleShop(shop.user, inspector.user)


@pytest.fixture
def piece_at(canopy):
    return lambda stage: canopy.pieces.filter(stage=stage).exclude(verdict="rejected").first()


def uploaded(content, name="order.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
