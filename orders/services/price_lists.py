"""Saving a price list that was made by editing an earlier one."""

from django.db import transaction
from django.db.models import Max

from gofro.accounts.models import User
from gofro.core.printable import require_printable, require_printable_fields
from gofro.web.versions import require_current, take_turns
from orders.models import PriceList
from orders.pricing.prices import Prices
from orders.services.quotes import add_price_list


def prices_version() -> int:
    """The id of the list that was saved last; 0 while there is none."""
    return PriceList.objects.aggregate(newest=Max("pk"))["newest"] or 0


@transaction.atomic
def save_prices(user: User, prices: Prices, version: int | None = None) -> PriceList:
    """With `version`, only if no other list has been saved since."""
    require_printable_fields({"name": prices.name, "currency": prices.currency})
    for key in prices.items:
        require_printable(key, "items")
    take_turns("price lists")
    require_current(version, prices_version())
    return add_price_list(user, prices)
