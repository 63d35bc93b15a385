"""Example accounts and orders, made through the same services as real ones."""

from dataclasses import replace
from pathlib import Path

from django.db import transaction

from catalog.services import steel_book
from design import services as design
from drawings.services import draw_order
from gofro.accounts.models import User
from gofro.accounts.roles import ROLES
from gofro.accounts.services import reset_password, save_user
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text, current_language, tr
from gofro.site.demo_shop import ExampleShop
from gofro.web.company import save_company
from orders.models import Order
from orders.order_file import read_order
from orders.pricing.quote import Terms
from orders.services import life, members, quotes
from production.services.release import release_order

_DATA = Path(__file__).parent / "data"


def prepare_demo(site_url: str) -> dict[str, str]:
    """Gives a new password for each role. The data is loaded once, and never into a real site."""
    with transaction.atomic():
        if not User.objects.exists():
            load_examples(
                {role: save_user(None, None, username=role, role=role, is_example=True) for role in ROLES}, site_url
            )
        accounts = list(User.objects.filter(is_example=True).order_by("pk"))
        if not accounts:
            raise RefusedError(Text("This site holds real accounts. Run the demo with another GOFRO_DATA_DIR."))
        return {user.username: reset_password(None, user) for user in accounts}


def _imported(user: User, name: str, **fields: str) -> Order:
    read = read_order((_DATA / name).read_bytes(), name, steel_book())
    return members.import_order(user, replace(read, language=current_language()), is_example=True, **fields)


def _checked(users: dict[str, User], order: Order) -> None:
    quotes.send_quote(users["sales"], quotes.draft_quote(users["sales"], order, order.current_revisions(), Terms()))
    life.confirm(users["sales"], order)
    design.save_checks(users["designer"], order, design.results_of(list(order.current_revisions())))


def load_examples(users: dict[str, User], site_url: str) -> None:
    sales, designer = users["sales"], users["designer"]
    save_company(users["administrator"], name=tr("Example factory"))
    canopy = _imported(sales, "canopy.json", customer=tr("Example: a canopy"), site=tr("Example site"))
    _checked(users, canopy)
    design.approve(designer, canopy, {})
    canopy.refresh_from_db()
    draw_order(designer, canopy, site_url, issue=True)
    ExampleShop(users["shop"], users["inspector"]).spread(canopy, release_order(users["shop"], canopy).new)
    _checked(users, _imported(sales, "warehouse.json", customer=tr("Example: a warehouse")))
    _imported(sales, "canopy.json", number="2042", customer=tr("Example: an enquiry"))
    _checked(users, _imported(sales, "hangar.json", customer=tr("Example: a hangar with portal frames")))
