"""The product's own settings, kept away from the developer's data."""

import atexit
import os
import shutil
import tempfile

_database = os.environ.get("PROVENANCE_TEST_DATABASE_URL", "")
for _name in [name for name in os.environ if name.startswith("PROVENANCE_") and "_TEST_" not in name]:
    del os.environ[_name]
os.environ["PROVENANCE_DATA_DIR"] = tempfile.mkdtemp(prefix="provenance-tests-")
os.environ["PROVENANCE_DATABASE_URL"] = _database
atexit.register(shutil.rmtree, os.environ["PROVENANCE_DATA_DIR"], ignore_errors=True)

from provenance_app.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if not _database:
    # A file, since threads cannot share a database in memory. Nothing here needs to survive a power cut.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "tests.sqlite3")}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF;"  # noqa: F405
