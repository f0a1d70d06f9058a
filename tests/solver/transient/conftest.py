from functools import partial

import pytest
from transient_pipes import solved


@pytest.fixture(scope="session")
def solve(run):
    return partial(solved, run)
