import pytest

from benchmarks.beam_tests import carries, specimens
from tests.factories import CODES


@pytest.mark.parametrize("specimen", specimens(), ids=lambda specimen: specimen["specimen"])
def test_every_tested_beam_is_predicted_to_carry_less_than_it_did(specimen):
    for code in CODES:
        assert not carries(specimen, code, 1), code
        assert carries(specimen, code, 0.2), code
