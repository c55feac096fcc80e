"""cocotb benches of the public driver, on the export in the folder CORE."""

import os

import cocotb
import numpy as np
import pytest
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles

from meshforest import Driver, check_forest, hard_graphs

CORE = os.environ.get("CORE")
TRIANGLE = [(0, 1, 5), (1, 2, 3), (0, 2, 4)]
FAULTS = [
    "has fell before its beat was taken",
    "the core has hung",
    "no packet waits",
    "changed while it waited",
    "word is unknown",
    "beat 0 has a spare bit set",
    "beat 2 lacks tlast",
    "beat 0 has tlast too soon",
    "is not the answer's only beat",
    "one that the manifest lacks",
]


async def started(dut):
    Clock(dut.aclk, 10, "ns").start()
    driver = Driver(dut, CORE)
    await driver.reset()
    return driver


def renamed(dut, fault=0, **options):
    dut.fault.value = fault
    Clock(dut.Clk, 10, "ns").start()
    output = {"tdata": dut.word, "tlast": "ends", "tvalid": "has", "tready": "takes"}
    options = {"output": output | {"tuser": "code"}, "reset": "Rst", "reset_level": 1} | options
    return Driver(dut, CORE, input="in", clock=dut.Clk, **options)


@cocotb.test()
async def forests(dut):
    driver, graphs = await started(dut), list(hard_graphs(CORE, edges=3).values())[:4]
    quick = await driver.send(TRIANGLE)
    driver.stall(input=iter([1, 1, 0]), output=np.float32(0.7))
    *answers, refused, slow = await driver.send_all([*graphs, [(2**15, 0, 0)], TRIANGLE])
    for edges, answer in zip([TRIANGLE, *graphs, TRIANGLE], [quick, *answers, slow], strict=True):
        check_forest(CORE, edges, answer)
        check_forest(CORE, edges, answer.beats)
    assert (refused.error, refused.records) == ("OUT_OF_RANGE", [])
    assert slow.cycles > quick.cycles
    with pytest.raises(AssertionError, match="the error OUT_OF_RANGE"):
        check_forest(CORE, TRIANGLE, refused)


@cocotb.test()
async def records_of_a_program(dut):
    driver = await started(dut)
    answer = await driver.send([(1, 10), {"y": 20, "x": 2}, [3, 30]])
    assert answer.records == [{"x": 6, "y": 10}, {"x": 6, "y": 20}, {"x": 6, "y": 30}]
    for wrong in ([(1,)], [{"x": 1}], [(2**16, 0)], [(-1, 0)], [(0.5, 0)], []):
        with pytest.raises(ValueError, match="record"):
            await driver.send(wrong)


@cocotb.test()
@cocotb.parametrize(fault=range(1, len(FAULTS) + 1))
async def rules(dut, fault):
    driver = renamed(dut, fault, timeout=200)
    driver.stall(output=[1, 1, 1, 0])
    await driver.reset()
    with pytest.raises(AssertionError, match=FAULTS[fault - 1]):
        await driver.send(TRIANGLE)


@cocotb.test()
async def rules_need_no_reset_by_the_driver(dut):
    driver = renamed(dut)

    async def reset():
        for level in (1, 0):
            dut.Rst.value = level
            await ClockCycles(dut.Clk, 9)

    await reset()
    cut_off = cocotb.start_soon(driver.send(TRIANGLE))
    await ClockCycles(dut.Clk, 9)
    await reset()
    assert (await cut_off).error == "RESET"
    check_forest(CORE, TRIANGLE, await driver.send(TRIANGLE))


@cocotb.test()
async def rules_name_a_mistake_of_the_bench(dut):
    with pytest.raises(ValueError, match="has no tdata for the stream 's_axis'"):
        Driver(dut, CORE)
    driver, dut.Rst.value = renamed(dut, timeout=20), 1
    with pytest.raises(ValueError, match="a chance below 1"):
        driver.stall(output=1)
    with pytest.raises(AssertionError, match="the reset was never released"):
        await driver.send(TRIANGLE)
