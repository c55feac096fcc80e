import pytest

from meshforest.host.cli import main


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process; gives its status, output and messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
