"""Which microcode words and kinds of instruction run. `pytest -s` prints the report."""

from enum import EnumType

from meshforest import Config, forest_program
from meshforest.hdl.mesh.isa import MEMBERS, Link
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.sim.emulator.machine import Emulator
from support.graphs import graphs_for_each_arm, pairing_path

CONFIG = Config(side=8)
# docs/verification.md says why these stay.
UNUSED = {
    ("up", Link.INJECT.value),
    ("down", Link.SHIFT_INJECT.value),
}
PROGRAMS = {
    "pipeline": lambda: forest_program(CONFIG, "pipeline"),
    # Their graph is finished, and leaves, before the last round.
    "boruvka": lambda: forest_program(CONFIG, "boruvka", early_exit=False),
    "hybrid": lambda: forest_program(CONFIG, "hybrid", early_exit=False),
    "stout": lambda: forest_program(CONFIG, "stout"),
    "stout, base side 1": lambda: forest_program(CONFIG, "stout", base_side=1),
    "stout, wide links": lambda: forest_program(Config(side=8, link_words=4), "stout"),
    "stout, with shortcuts": lambda: forest_program(Config(side=32), "stout"),
    "sort": lambda: sort_program(CONFIG, "hilbert"),
}


def test_every_word_and_every_kind_of_instruction_runs():
    kinds = {(m.name, v.value) for m in MEMBERS if isinstance(m.shape, EnumType) for v in m.shape}
    unreached = set(kinds)
    for name, make in PROGRAMS.items():
        program = make()
        side, emulator, reached = program.config.side, Emulator(program), {0}
        for graph in graphs_for_each_arm(side).values() if side > 8 else [pairing_path(64)]:
            steps = emulator.steps(program.inputs.pack(graph), 1)
            # After the last step the address is one that the core's restart keeps from running.
            reached.update([emulator.address for _ in steps][:-1])
        print(f"{name}: {len(reached)} of {len(program.words)} words")
        assert reached == set(range(len(program.words)))
        for word in program.words:
            unreached -= program.decode(word).items()
    print(f"{len(kinds) - len(unreached)} of {len(kinds)} kinds")
    assert unreached == UNUSED
