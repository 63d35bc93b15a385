import os

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.drawings.reading")
settings.register_profile(
    "quick",
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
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
