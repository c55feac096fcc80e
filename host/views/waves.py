"""A window of a run as a VCD file."""

import tempfile
from io import TextIOWrapper
from pathlib import Path
from typing import IO

from vcd import VCDWriter

from ...hdl.mesh.geometry import indices, z_order
from ...hdl.mesh.grid import pe_name
from ...hdl.mesh.microcode.assembler.listing import disassemble
from ...hdl.mesh.pe import FLAG_STATE, named_state
from ...sim.emulator import trace
from ..errors import InputError
from ..files import write_file
from ..solving.simulation import Recorded

MAX_PES = 256
DEFAULT_CYCLES = 2000


def write_waves(path: Path, run: Recorded, window: range | None) -> None:
    # A VCD is ASCII, and its readers take any other byte of a text as an escape.
    with tempfile.TemporaryFile() as file, TextIOWrapper(file, "ascii", "backslashreplace") as text:
        _dump(text, run, window)
        text.flush()
        write_file(path, file)


def _dump(file: IO[str], run: Recorded, window: range | None) -> None:
    """One nanosecond stands for one cycle, counted from the first beat in."""
    program, config, engine = run.program, run.program.config, run.engine
    load, total = run.phases["load"], sum(run.phases.values())
    window = window or range(load, load + DEFAULT_CYCLES)
    if window.start >= total:
        raise InputError(f"the window starts at cycle {window.start}, but the run has {total}")
    window = range(window.start, min(window.stop, total))
    shown = (indices(config, z_order(config)) < MAX_PES).nonzero()[0].tolist()
    comment = f"{trace.provenance(engine)}; {len(shown)} of {config.pes} PEs; 1 ns is one cycle"

    with VCDWriter(file, "1 ns", "", comment, init_timestamp=window.start) as vcd:
        names = ("phase", "routine", "instruction", "fields")
        texts = [vcd.register_var("mesh", name, "string") for name in names]
        address = vcd.register_var("mesh", "address", "wire", program.widths.address)
        rows = [*named_state(config), *(f"r{n}" for n in range(program.registers))]
        widths = {row: 1 if row in FLAG_STATE else config.word_bits for row in rows}
        signals = [
            [
                vcd.register_var(f"mesh.{pe_name(config, pe)}", row, "wire", widths[row])
                for pe in shown
            ]
            for row in rows
        ]
        before, replay = None, trace.Replay(program, run.packet, shown)
        # An instruction may last many cycles, and the window opens on what the last one left.
        lead = max(step.own_cycles(1) for _, step in program.lines) - 1
        for moment in filter(None, map(replay.at, range(max(0, window.start - lead), window.stop))):
            now, line = max(moment.cycle, window.start), moment.addresses[-1]
            fields = ",".join(f"r{field.register}:{field.name}" for field in moment.scope)
            values = moment.phase, program.lines[line].routine.name, disassemble(program, line)
            for signal, text in zip(texts, (*values, fields), strict=True):
                vcd.change(signal, now, text.replace(" ", ",").encode().decode("latin-1"))
            vcd.change(address, now, line)
            state = moment.state[:, shown]
            changed = state != (~state if before is None else before)
            for row, pe in zip(*changed.nonzero(), strict=True):
                vcd.change(signals[row][pe], now, int(state[row, pe]))
            before = state
        replay.confirm(engine)
        vcd.flush(window.stop)
