"""Programs that run a single routine between load and unload."""

import numpy as np

from meshforest.golden.sorting import row_major_places, z_curve
from meshforest.hdl.beats import BeatField
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.geometry import z_order
from meshforest.hdl.mesh.microcode.algorithms.choosing import stout_method
from meshforest.hdl.mesh.microcode.algorithms.coarsening import coarsen
from meshforest.hdl.mesh.microcode.algorithms.edges import Edges
from meshforest.hdl.mesh.microcode.algorithms.programs import program_of
from meshforest.hdl.mesh.microcode.algorithms.tree_labeling import label_trees
from meshforest.hdl.mesh.microcode.assembler.operations import Assembler
from meshforest.hdl.mesh.microcode.assembler.program import link
from meshforest.hdl.mesh.microcode.routines.transfer import load, unload
from meshforest.sim.engine import engine_named


def routine_program(config, words, body, ring_side=1, early_exit=True):
    """Loads `words` fields, calls body(asm, mesh, fields), and unloads them all."""
    asm = Assembler(config, early_exit)
    names = [f"word{place}" for place in range(words)]
    with asm.fields(*names) as fields:
        load(asm, fields)
        with asm.phase("work"):
            body(asm, z_order(config), fields)
        unload(asm, fields)
    beat = tuple(BeatField(name, config.word_bits) for name in names)
    return link(asm, "routine", beat, beat, ring_side)


def stout_program(config, strategy, early_exit=True):
    return program_of(config, stout_method(strategy), early_exit)


def coarsening_program(config):
    return routine_program(
        config, 3, lambda asm, mesh, words: coarsen(asm, mesh, Edges(*words), len(mesh), 0)
    )


def label_without_pipeline(asm, region, words):
    label_trees(asm, region, *words[:2], len(region), len(region), 1)


def labeling_program(config):
    return routine_program(config, 3, label_without_pipeline)


def z_places(config):
    return row_major_places(z_curve(config.side, config.dims))


def pack_in_z_order(program, records):
    return program.inputs.pack(np.array(records)[np.argsort(z_places(program.config))].tolist())


def unpack_in_z_order(program, beats):
    return np.array(program.outputs.unpack(beats))[z_places(program.config)]


def run_in_z_order(program, records, engine="emulator"):
    """Record i starts, and is read, at point i of the Z curve."""
    (answer,) = engine_named(engine)(program, [pack_in_z_order(program, records)])
    return unpack_in_z_order(program, answer.beats)


class Blocks:
    """A mesh cut into blocks of 2^bits PEs, each with its own input."""

    def __init__(self, side, dims, bits):
        self.config, self.bits, self.size = Config(side=side, dims=dims), bits, 2**bits
        self.count = self.config.pes // self.size
        self.rng = np.random.default_rng(side + bits)

    def random(self, words, below):
        return self.rng.integers(below, size=(self.count, self.size, words))

    def run(self, body, given):
        """Pairs of each block's input and output."""
        words = given.shape[-1]
        program = routine_program(
            self.config, words, lambda asm, mesh, fields: body(asm, mesh[: self.bits], fields)
        )
        got = run_in_z_order(program, given.reshape(-1, words))
        return zip(given, got.reshape(given.shape), strict=True)
