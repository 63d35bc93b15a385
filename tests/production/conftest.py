import pytest


@pytest.fixture
def works(sales, designer, shop, inspector, example_shop):
    from tests.production.works import Works

    return Works(sales, designer, shop, inspector, example_shop)
