import json

import pytest

GATES = {"BUF": (2, "A"), "INV": (1, "!A"), "NAND": (3, "!(A&B)"), "NOR": (3, "!(A|B)")}


def library(scale):
    def inputs(names):
        return "".join(f"pin({name}) {{ direction: input; }}\n" for name in names)

    cells = [
        f"cell({name}) {{ area: {area * scale};\n{inputs(pin for pin in 'AB' if pin in function)}"
        f'pin(Y) {{ direction: output; function: "{function}"; }} }}'
        for name, (area, function) in GATES.items()
    ]
    cells.append(
        f'cell(DFF) {{ area: {100 * scale}; ff(IQ, IQN) {{ clocked_on: "C"; next_state: "D"; }}\n'
        f'{inputs("CD")}pin(Q) {{ direction: output; function: "IQ"; }} }}'
    )
    return "library(tiny) {\n" + "\n".join(cells) + "\n}\n"


@pytest.mark.parametrize(
    "core", ["--algorithm stream --vertices 4", pytest.param("--side 2", marks=pytest.mark.slow)]
)
def test_the_area_is_that_of_the_librarys_cells(cli, tmp_path, core):
    path = tmp_path / "my cells; 1.lib"
    path.write_text(library(0.5))
    status, output, messages = cli("synth", *core.split(), "--liberty", path, "--json")
    assert status == 0, messages
    report = json.loads(output)
    for part in (report["pe"], report["total"]):
        assert part["luts"] / 2 < part["area"] - 50 * part["ffs"] < 3 * part["luts"] / 2
    assert report["total"]["area"] > 4 * report["pe"]["area"] + report["sequencer"]["area"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "cannot read"),
        ("not a library", "must be a Liberty file"),
        (library(1).replace("ff(", "other("), "with a flip-flop"),
    ],
    ids=["absent", "text", "no flip-flop"],
)
def test_a_bad_library_gets_one_message(cli, tmp_path, text, message):
    if text:
        (tmp_path / "x.lib").write_text(text)
    options = ["--algorithm", "stream", "--vertices", 2, "--liberty", tmp_path / "x.lib"]
    status, _, messages = cli("synth", *options)
    assert (status, messages.count("\n"), message in messages) == (2, 1, True)
