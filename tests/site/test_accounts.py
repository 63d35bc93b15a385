import re

import pytest
from django.test import Client

from gofro.accounts.models import User
from gofro.core.errors import RefusedError
from gofro.site.demo import prepare_demo


def sign_in(username, password):
    return Client().post("/login/", {"username": username, "password": password})


def test_an_administrator_makes_an_account_that_can_sign_in(administrator):
    page = administrator.text("/users/new/", {"username": "night-shift", "role": "shop", "is_active": "on"})
    password = re.search(r"\w{4}-\w{4}-\w{4}-\w{4}", page)[0]
    assert sign_in("night-shift", password).status_code == 302
    assert password not in administrator.text("/log/")


def test_five_wrong_passwords_lock_the_account_until_it_is_reset(administrator, shop):
    password = administrator.api(f"users/{shop.user.pk}/password/", {})["secret"]
    assert [sign_in("shop", "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in("shop", password).status_code == 429
    assert (
        Client().post("/api/v1/tokens/", {"username": "shop", "password": password}, "application/json").status_code
        == 429
    )
    assert sign_in("shop", administrator.api(f"users/{shop.user.pk}/password/", {})["secret"]).status_code == 302


def test_a_token_works_until_it_is_revoked_or_its_user_is_switched_off(administrator, shop):
    def token():
        return re.search(r"gofro_[\w-]+", shop.text("/account/", {"token": "scanner"}))[0]

    def status(secret):
        return Client().get("/api/v1/orders/", headers={"Authorization": f"Bearer {secret}"}).status_code

    first, second = token(), token()
    shop.api(f"tokens/{shop.user.tokens.first().pk}/", method="delete")
    assert (status(first), status(second)) == (401, 200)
    administrator.api(f"users/{shop.user.pk}/", {"is_active": False}, "patch")
    assert status(second) == 401


def test_an_administrator_cannot_lock_themselves_out(administrator):
    assert "your own account" in administrator.refused(
        f"users/{administrator.user.pk}/", {"role": "shop"}, method="patch"
    )


def test_the_language_follows_the_account(sales):
    assert "What waits for you" in sales.text("/")
    assert "Что вас ждёт" in sales.text("/language/", {"language": "ru", "next": "//elsewhere.example/"})


def test_pages_carry_a_content_security_policy(sales):
    assert sales.get("/")["Content-Security-Policy"].startswith("default-src 'self';")


def test_the_demo_refuses_a_real_site(db):
    User.objects.update(is_example=False)
    with pytest.raises(RefusedError, match="real accounts"):
        prepare_demo("")
