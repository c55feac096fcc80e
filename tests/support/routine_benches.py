"""cocotb benches of single routines, against the golden model."""

import random

import cocotb
import numpy as np
from cocotb.clock import Clock

from meshforest import Driver
from meshforest.golden import coarsening, sorting, tree_labeling
from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.hdl.verilog.manifest import manifest_of
from support.graphs import pairing_path, random_forest, random_graph
from support.routines import (
    coarsening_program,
    labeling_program,
    pack_in_z_order,
    unpack_in_z_order,
)

CONFIG = Config(side=4)
PROGRAMS = {"sorts": sort_program, "coarsens": coarsening_program, "labels": labeling_program}


async def started(dut, bench):
    program = PROGRAMS[bench](CONFIG)
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    driver = Driver(dut, manifest_of(program))
    await driver.reset()
    return program, driver


@cocotb.test()
async def sorts(dut):
    program, driver = await started(dut, "sorts")
    rng = random.Random(1)
    for weights in (2, 16, 2**16):
        edges = [(u, v, w % weights) for u, v, w in random_graph(CONFIG.pes, rng, 1)]
        beats = (await driver.send(edges)).beats
        records = [(w, place, u, v) for place, (u, v, w) in enumerate(edges)]
        expected = sorting.sort(records, sorting.z_curve(CONFIG.side, 2))
        assert program.outputs.unpack(beats) == [(u, v, w) for w, _, u, v in expected]


@cocotb.test()
async def coarsens(dut):
    program, driver = await started(dut, "coarsens")
    pairing = sorted(pairing_path(CONFIG.pes), key=lambda edge: edge[2])
    for edges in (pairing, random_graph(CONFIG.pes, random.Random(2), 1)):
        beats = (await driver.send(pack_in_z_order(program, [(*e[:2], 0) for e in edges]))).beats
        renamed, chosen = coarsening.coarsen(np.array(edges)[:, :2])
        assert (unpack_in_z_order(program, beats) == np.column_stack([renamed, chosen])).all()


@cocotb.test()
async def labels(dut):
    program, driver = await started(dut, "labels")
    edges = np.array(random_forest(CONFIG.pes, random.Random(3)))
    beats = (await driver.send(pack_in_z_order(program, edges))).beats
    expected = tree_labeling.label_trees(edges[:, :2])
    assert (unpack_in_z_order(program, beats)[:, 1] == expected).all()
