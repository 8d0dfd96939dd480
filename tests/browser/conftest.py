"""What the tests in a browser share."""

import pytest
from browsing import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser
