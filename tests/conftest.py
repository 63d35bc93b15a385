import os

import django
import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.drawings.reading", "tests.servers")
settings.register_profile(
    "quick", max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=1500, derandomize=False)
settings.load_profile(os.environ.get("GOFRO_TEST_PROFILE", "quick"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI provides every service, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("GOFRO_TEST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped where no skip is allowed: {report.longrepr}"
    return report


def pytest_configure(config):
    config.addinivalue_line("markers", "database: uses Django's test database")
    django.setup()
    config.pluginmanager.import_plugin("tests.site_fixtures")
    config.pluginmanager.import_plugin("tests.servers")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "db" in item.fixturenames:
            item.add_marker("database")
