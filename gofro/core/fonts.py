"""Open Sans, the typeface of drawings and documents: it has Russian and Ukrainian letters, Ø and №."""

from importlib.util import find_spec
from pathlib import Path

FONT_FILE = "OpenSans-Regular.ttf"


def font_dir() -> Path:
    package = find_spec("ttf_opensans")
    assert package and package.origin
    return Path(package.origin).parent / "ttf"
