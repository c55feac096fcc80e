"""A cocotb bench that counts activity from the signals inside each PE."""

import os
import pickle
from collections import Counter
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge

from meshforest import Driver

SHIFTS, NOTHING_TO_HEAR = 1, {"up": 0, "down": -1}


@cocotb.test()
async def count(dut):
    job = Path(os.environ["JOB"])
    manifest, places, records = pickle.loads(job.read_bytes())
    side, words = manifest["config"]["side"], manifest["config"]["link_words"]
    pes = {(x, y): dut.mesh[f"pe_{x}_{y}"] for x in range(side) for y in range(side)}
    links = [(link, f"{link}{word or ''}") for link in ("up", "down") for word in range(words)]
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    driver, counts, held, earlier = Driver(dut, manifest), Counter(), Counter(), 0
    await driver.reset(16)  # until what the ROM gave before its first clock has left the PEs
    for pe in pes.values():  # from zeros, as in the emulator, since links also carry leftovers
        for word in (*pe.registers, pe.own, pe.pending, *(pe[name] for _, name in links)):
            word.value = 0
    sending = cocotb.start_soon(driver.send(records))
    while not sending.done():
        await FallingEdge(dut.aclk)
        phase = int(dut.phase.value)
        for at, pe in pes.items():
            bits = int(pe.instruction.value)
            does = {name: bits >> offset & 2**width - 1 for name, (offset, width) in places.items()}
            counts[phase, "register_reads"] += bool(does["own"] or (does["up"] | does["down"]) & 6)
            counts[phase, "register_writes"] += bool(does["write"])
            # These two show what the instruction before did.
            counts[earlier, "writes_done"] += int(pe.write__en.value)
            for link, name in links:
                word, source = int(pe[name].value), int(pe[f"{name}_source"].value)
                counts[earlier, "link_toggles"] += (word ^ held[at, name]).bit_count()
                held[at, name] = word
                is_heard = source == 2 or (
                    source < 2 and at[source] != NOTHING_TO_HEAR[link] % side
                )
                counts[phase, "word_hops"] += does[link] & SHIFTS and is_heard
        earlier = phase
    job.write_bytes(pickle.dumps(counts))
