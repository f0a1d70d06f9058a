from functools import partial

import pytest
from pipes import solved


@pytest.fixture(scope="session")
def solve(run):
    return partial(solved, run)
