"""A few seeds for every run, and more under `slow`."""

import pytest


def seeds(quick, slow):
    """Each run of the test takes a range of seeds."""
    ranges = pytest.param(range(quick), id="quick"), pytest.param(range(quick, slow), id="long", marks=pytest.mark.slow)
    return pytest.mark.parametrize("seeds", ranges)
