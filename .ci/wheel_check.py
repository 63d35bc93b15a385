"""Uses an installed wheel, to find a template, a font, a table or a translation that was left out of it."""

from pathlib import Path

from django.test import Client

import gofro
from gofro.cli.main import main

package = Path(gofro.__file__).parent
assert package.is_relative_to(Path.cwd()), package
assert main(["check", str(package / "site/data/warehouse.json"), "--report", "report.pdf", "--lang", "ru"]) == 0
assert main(["adduser", "designer", "--role", "designer"]) == 0

from gofro.accounts.models import User  # noqa: E402
from gofro.accounts.roles import ROLES  # noqa: E402
from gofro.site.demo import load_examples  # noqa: E402

users = {role: User.objects.get_or_create(username=role, role=role)[0] for role in ROLES}
load_examples(users, "http://localhost")
client = Client(headers={"Host": "localhost"})
client.force_login(users["designer"])
assert "Что вас ждёт" in client.get("/").content.decode()
for url in (
    "/members/1/",
    "/replace/",
    "/p/1/",
    "/orders/1/drawings.pdf",
    "/static/fonts/OpenSans-Regular.ttf",
    "/static/design/editor.js",
):
    assert client.get(url).status_code == 200, url
print("The wheel works.")
