from enum import EnumType

from meshforest.hdl.mesh.isa import MEMBERS
from meshforest.hdl.mesh.reference import instruction_table
from support.tools import ROOT


def test_the_docs_hold_the_current_instruction_set():
    assert instruction_table() in (ROOT / "docs/microcode.md").read_text()


def test_every_value_is_explained():
    for shape in (member.shape for member in MEMBERS if isinstance(member.shape, EnumType)):
        assert [line.split(":")[0].strip() for line in shape.__doc__.strip().splitlines()] == [
            value.name for value in shape
        ]
