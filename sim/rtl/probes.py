"""Where a PE's state lies in the Verilog, and how it reads as the emulator's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...hdl.folded.control import LAST_STAGE, RUN_LATENCY
from ...hdl.folded.patches import Patches
from ...hdl.folded.pe import FLAGS
from ...hdl.mesh.grid import pe_name
from ...hdl.mesh.isa import Write
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.pe import PENDING_STATE, named_state

Words = NDArray[np.int64]


class Probes:
    """Of some PEs of a plain mesh.

    paths: the arguments of verilator_device.h.
    """

    def __init__(self, program: Program, pes: Sequence[int]) -> None:
        self._program, self.pes = program, pes
        names = (*named_state(program.config), "registers", *PENDING_STATE)
        scopes = (f"mesh.{pe_name(program.config, pe)}" for pe in pes)
        self.paths = ["mesh.waiting", *(f"{scope}.{name}" for scope in scopes for name in names)]

    def state(self, words: Words, address: int) -> Words:
        """A row for each PE, after the instruction at `address`: `named_state`, then registers."""
        program, probed = self._program, words.reshape(len(self.pes), -1)
        state, (is_pending, pending) = probed[:, :-2], probed[:, -2:].T
        # This instruction's write is still on its way to the register file.
        members = program.decode(program.words[address])
        if members["write"] != Write.NEVER.value:
            target = len(named_state(program.config)) + members["target"]
            state[:, target] = np.where(is_pending, pending, state[:, target])
        return state


# Each is read as the instruction's last slot leaves the stage that writes it, which is so many
# cycles before the last stage.
FOLDED_PE_LEADS = {"patch_upper": LAST_STAGE, "patch_descending": LAST_STAGE}
FOLDED_PE_LEADS |= {"owns": 2, "ups": 1, "downs": 1, "flags": 0, "registers": 0}
FOLDED_SEQUENCER_LEADS = {"up_base": RUN_LATENCY - 1, "down_base": RUN_LATENCY - 1}
FOLDED_SEQUENCER_LEADS |= {"upper_mask": RUN_LATENCY, "descending_mask": RUN_LATENCY}


class FoldedProbes(Probes):
    def __init__(self, program: Program, pes: Sequence[int]) -> None:
        self._program, self.pes, patches = program, pes, Patches(program.config)
        homes = [patches.patch_of(pe) for pe in pes]
        probed = {patch: place for place, patch in enumerate(dict.fromkeys(homes))}
        self._homes = np.array([probed[patch] for patch in homes])
        self._slots = np.array(patches.slots())[list(pes)]
        self._flips = sum(bit.flip << place for place, bit in enumerate(patches.order))
        scopes = {"sequencer": FOLDED_SEQUENCER_LEADS}
        scopes |= {patch.name: FOLDED_PE_LEADS for patch in probed}
        self.paths = ["mesh.sequencer.is_amid"] + [
            f"mesh.{scope}.{name}@{lead}"
            for scope, leads in scopes.items()
            for name, lead in leads.items()
        ]

    def state(self, words: Words, address: int) -> Words:
        fold, slots, homes = self._program.config.fold, self._slots, self._homes
        bases, masks = words[:2], words[2:4]
        probed = words[4:].reshape(homes.max() + 1, -1)
        shares, memories = probed[:, :2], probed[:, 2:].reshape(len(probed), -1, fold)
        own, _, _, flags, *registers = memories[homes, :, slots].T
        up, down = (memories[homes, n, (slots + base) % fold] for n, base in enumerate(bases, 1))
        equal, less, token = (flags >> field.offset & 1 for _, field in FLAGS)
        selectable = (slots ^ self._flips) << 1 | 1
        upper, descending = (
            shares[homes, n] ^ np.bitwise_count(selectable & mask) & 1
            for n, mask in enumerate(masks)
        )
        return np.array([own, up, down, equal, less, upper, descending, token, *registers]).T


def probes_of(program: Program, pes: Sequence[int]) -> Probes:
    return (FoldedProbes if program.config.fold > 1 else Probes)(program, pes)
