import pytest

from design.analysis import sections


@pytest.fixture
def no_shear_strain(monkeypatch):
    monkeypatch.setattr(sections, "SHEAR_MODULUS", 1e13)
