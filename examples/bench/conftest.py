"""The first run does what `meshforest generate --side 4 --algorithm stout -o core` does."""

from pathlib import Path

from meshforest import Config, forest_program, generate


def pytest_runtest_setup():
    if not (folder := Path(__file__).parent / "core").exists():
        generate(forest_program(Config(side=4), "stout"), folder)
