"""The product's settings, kept away from any real site. GOFRO_TEST_DATABASE_URL runs the suite on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("GOFRO_") and not name.startswith("GOFRO_TEST_")]:
    del os.environ[name]
os.environ["GOFRO_DATA_DIR"] = tempfile.mkdtemp(prefix="gofro-tests-")
os.environ["GOFRO_DATABASE_URL"] = os.environ.get("GOFRO_TEST_DATABASE_URL", "")
atexit.register(shutil.rmtree, os.environ["GOFRO_DATA_DIR"], ignore_errors=True)

from gofro.settings import *  # noqa: E402, F403

LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
