"""Which microcode words and kinds of instruction run. `pytest -s` prints the report."""

from enum import EnumType

from meshforest import Config, forest_program
from meshforest.hdl.mesh.isa import MEMBERS, Guard, Link
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.sim.emulator.machine import Emulator
from support.graphs import pairing_path

CONFIG = Config(side=8)
# docs/verification.md says why these stay.
UNUSED = {
    ("up", Link.INJECT.value),
    ("down", Link.SHIFT_INJECT.value),
    ("guard", Guard.TOKEN.value),
}
PROGRAMS = {
    "pipeline": lambda: forest_program(CONFIG, "pipeline"),
    # Their last round always takes the early exit, which would skip the return behind it.
    "boruvka": lambda: forest_program(CONFIG, "boruvka", early_exit=False),
    "hybrid": lambda: forest_program(CONFIG, "hybrid", early_exit=False),
    "stout": lambda: forest_program(CONFIG, "stout"),
    "stout, base side 1": lambda: forest_program(CONFIG, "stout", base_side=1),
    "stout, wide links": lambda: forest_program(Config(side=8, link_words=4), "stout"),
    "sort": lambda: sort_program(CONFIG, "hilbert"),
}


def test_every_word_and_every_kind_of_instruction_runs():
    kinds = {(m.name, v.value) for m in MEMBERS if isinstance(m.shape, EnumType) for v in m.shape}
    unreached = set(kinds)
    for name, make in PROGRAMS.items():
        program = make()
        emulator = Emulator(program)
        steps = emulator.steps(program.inputs.pack(pairing_path(64)), 1)
        # After the last step the address is one that the core's restart keeps from running.
        reached = {0, *[emulator.address for _ in steps][:-1]}
        print(f"{name}: {len(reached)} of {len(program.words)} words")
        assert reached == set(range(len(program.words)))
        for word in program.words:
            unreached -= program.decode(word).items()
    print(f"{len(kinds) - len(unreached)} of {len(kinds)} kinds")
    assert unreached == UNUSED
