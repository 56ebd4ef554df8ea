"""These tests choose their own engines."""

import pytest


@pytest.fixture(autouse=True, scope="module")
def engine():
    return None
