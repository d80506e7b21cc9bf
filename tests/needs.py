"""What some tests need of the machine."""

import os
import shutil

import pytest


def missing(reason):
    """Skip on a developer's machine; in CI, where everything must run, fail."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def chromium_path():
    names = (os.environ.get("PROVENANCE_TEST_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None) or missing("Chromium is not installed")
