"""Inputs with known answers: small awkward ones, and public graphs where they are at hand."""

import ast
import csv
import json
import runpy
import warnings
from decimal import Decimal
from pathlib import Path

import pytest

from meshforest import InputError, solve
from support.tools import ROOT

HERE, SHARED = Path(__file__).parent, ROOT.parent / "shared"
FOLDERS = [HERE / name for name in ("cases", "inputs", "more-inputs", "exported-inputs")]
FOLDERS += [SHARED / "graphs", SHARED / "more-graphs"]
LARGE = ("as20graph.txt", "WormNet.v3.benchmark.txt")


def answers(folder):
    if not folder.is_dir():
        absent = pytest.mark.skip(reason=f"no ../shared/{folder.name}")
        return [pytest.param(None, None, marks=absent)]
    rows = csv.DictReader((folder / "ANSWERS.tsv").read_text().splitlines(), delimiter="\t")
    slow = [pytest.mark.slow]
    return [
        pytest.param(folder / row["file"], row, id=row["file"], marks=slow * (row["file"] in LARGE))
        for row in rows
    ]


def outcome(cli, path, options):
    """The result as JSON, or None for a refusal; and the messages."""
    if path.suffix != ".py":
        status, output, messages = cli("run", path, *options.split(), "--engine=emulator", "--json")
        assert status in (0, 2)
        return json.loads(output or "null"), messages
    name, _, value = options.partition("=")
    arguments = {name: ast.literal_eval(value)} if name else {}
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = solve(runpy.run_path(path)["graph"], engine="emulator", **arguments)
        except InputError as error:
            return None, str(error)
    return result.to_json(), "".join(f"{path}: {warning.message}" for warning in caught)


@pytest.mark.parametrize(("path", "row"), [row for folder in FOLDERS for row in answers(folder)])
def test_answer(cli, path, row):
    result, messages = outcome(cli, path, row["options"])
    has_notice = result is not None and path.name in messages
    also = ("refusal", "notice") if row.get("also") == "either" else (row.get("also"),)
    if row["weight"].startswith("refuse"):
        assert result is None or (has_notice and "notice" in also)
        assert row["weight"].partition(": ")[2] in messages
        return
    if result is None:
        assert "refusal" in also, messages
        return
    expected = Decimal(row["weight"])
    tolerance = abs(expected) / 10**12 if path.parent.name in ("graphs", "more-inputs") else 0
    counts = result["vertices"], result["components"]
    is_right = counts == (int(row["vertices"]), int(row["components"]))
    is_right &= abs(Decimal(result["weight"]) - expected) <= tolerance
    assert is_right or (has_notice and "notice" in also)
    assert row.get("also") or not has_notice or result["vertices"] == 0, messages
