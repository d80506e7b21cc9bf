import os
from pathlib import Path

import pytest


def missing(reason):
    """Skip on a developer's machine; in CI, where everything must run, fail."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("PROVENANCE_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not (folder / "centraal-museum").is_dir():
        missing("The museum data sets are absent: set PROVENANCE_TEST_DATA")
    return folder
