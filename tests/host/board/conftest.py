import pytest

from support.boards import simulated_board


@pytest.fixture(scope="package")
def port():
    with simulated_board("--side 2") as port:
        yield port
