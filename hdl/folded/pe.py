"""The physical PE."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from ..delays import registered
from ..mesh.isa import Compare, Guard, Operand, Result, Write, has
from ..mesh.lut_trees import select
from ..mesh.microcode.assembler.program import Program
from ..parts import UNCHECKED
from .control import LAST_STAGE, Store, TokenSource
from .pace import LINKS
from .patches import Patches, control_of

FLAGS = data.StructLayout({"equal": 1, "less": 1, "token": 1})
# However few the registers are. The floorplan goes by it.
_IN_BLOCK_RAM = {"ram_style": "block"}


class FoldedPe(wiring.Component):
    """Serves one slot in each cycle. Successive slots are different PEs, so it needs no bypass.

    Stage 0 reads the register and the links, 1 chooses the operand, 2 compares and trades words
    with the neighbours, 3 decides, and 4 writes. The digit in a name is the stage in which it
    holds. The control word is used a cycle after it appears on `control`. Nothing is reset.

    up_in, down_in: the words of the neighbours along each axis, and then that of the ring.
    token_in:       the `token` of the patch before this one on the ring.
    token:          that of the last slot.
    coordinates:    a constant, the position of the patch's lowest PE.
    """

    control: data.View
    coordinates: Signal
    token_in: Signal
    token: Signal
    up: Signal
    down: Signal

    # Flattened, the PEs' control registers would merge into one with a huge fan-out.
    keeps_hierarchy = True

    def __init__(self, program: Program) -> None:
        self._config, self._registers = program.config, program.registers
        word = program.config.word_bits
        super().__init__(
            {
                "control": In(control_of(program)),
                "coordinates": In(program.config.index_bits),
                **{f"{link}_in": In(data.ArrayLayout(word, 3)) for link in LINKS},
                "token_in": In(1),
                **{link: Out(word) for link in LINKS},
                "token": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        config, bits = self._config, self._config.word_bits
        now: Any = data.View(self.control.shape(), registered(m, "now", self.control.as_value()))
        slot = _stages(m, "slot", now.slot, 0, LAST_STAGE)

        depth = self._registers * config.fold
        file = memory.Memory(shape=bits, depth=depth, init=[], attrs=UNCHECKED | _IN_BLOCK_RAM)
        m.submodules.registers = file
        read, write = file.read_port(), file.write_port()
        m.d.comb += read.addr.eq(Cat(now.slot, now.read))
        fetched2 = registered(m, "fetched2", read.data)

        owns = _SlotMemory(m, "owns", bits, config.fold)
        own2 = owns.read("own2", slot[1])
        owns.write(slot[2], fetched2, now.own)
        flags = _SlotMemory(m, "flags", FLAGS.size, config.fold)
        flags2: Any = FLAGS(flags.read("flags2", slot[1]))
        up1, down1 = (self._move_link(m, link, now, fetched2, flags2.token) for link in LINKS)

        upper, is_up1, reverse = self._find_sides(m, now)
        operand2 = registered(m, "operand2", Mux(is_up1, up1, down1))
        difference3 = registered(m, "difference3", (own2 - operand2)[: bits + 1])
        same3 = registered(m, "same3", own2 == operand2)
        guard3 = registered(m, "guard3", _guard(now, flags2, upper[2]))

        flags3: Any = FLAGS(registered(m, "flags3", flags2.as_value()))
        is_decided = (now.compare == Compare.NEXT) & ~flags3.equal
        is_skipped = (now.compare == Compare.AT_TOKEN) & ~flags3.token
        is_less = Mux(is_decided, flags3.less, ~same3 & (difference3[-1] ^ reverse[3]))
        compares = (now.compare != Compare.NONE) & ~is_decided & ~is_skipped
        outcome = Mux(compares, Cat(same3, is_less), Cat(flags3.equal, flags3.less))
        token = self._next_token(m, now, flags3.token, guard3, flags2.token)
        changes = (now.compare != Compare.NONE) | (now.token != TokenSource.KEPT)
        flags4 = registered(m, "flags4", Cat(outcome, token))
        flags.write(slot[4], flags4, registered(m, "changes4", changes))

        writes = (
            (now.write == Write.ALWAYS)
            | (now.write == Write.IF_LESS) & is_less
            | (now.write == Write.IF_EQUAL) & same3
        )
        result = self._result(m, now, upper[1], difference3[:-1]) ^ now.immediate
        m.d.comb += [
            write.addr.eq(Cat(slot[4], now.target)),
            Value.cast(write.data).eq(registered(m, "result4", result)),
            write.en.eq(registered(m, "writes4", guard3 & writes)),
        ]
        return m

    def _move_link(self, m: Module, link: str, now: Any, fetched2: Value, token2: Value) -> Value:
        """Gives its word in stage 1. A word that it stores can be read four cycles later.

        That is just the height of a patch. A shift counts on it, so it must be no less and no more.
        """
        words = _SlotMemory(m, f"{link}s", self._config.word_bits, self._config.fold)
        word1 = words.read(f"{link}1", now[f"{link}_at"])
        m.d.sync += getattr(self, link).eq(word1)
        sources = [*getattr(self, f"{link}_in"), fetched2]
        arriving = select(m, f"{link}_next", now[f"{link}_from"].as_value(), sources)
        how = now[f"{link}_stores"].as_value()
        stores = has(how, Store.ALWAYS) | has(how, Store.AT_TOKEN) & token2
        arrived3 = registered(m, f"{link}_arrived3", arriving)
        words.write(now[f"{link}_to"], arrived3, registered(m, f"{link}_stores3", stores))
        return word1

    def _find_sides(self, m: Module, now: Any) -> tuple[dict[int, Value], Value, dict[int, Value]]:
        """`upper` by stage, whether the operand is `up`, and by stage whether the sense reverses.

        The flags `upper` and `descending` are parities of a PE's coordinates. So only the patch's
        share of each is kept here, and the sequencer sends the slot's.
        """
        within = sum(bit.coordinate for bit in Patches(self._config).order)
        # An instruction lasts so long that its immediate is here well before its flag is set.
        selected = Cat(0, self.coordinates) & now.immediate & ~within
        parity = registered(m, "parity", selected.xor())
        patch_upper = Signal()
        patch_descending = Signal()
        with m.If(now.sets_upper):
            m.d.sync += patch_upper.eq(parity)
        with m.If(now.sets_descending):
            m.d.sync += patch_descending.eq(parity)

        upper, operand = patch_upper ^ now.slot_upper, now.operand.as_value()
        with_partner = has(operand, Operand.PARTNER)
        is_up1 = registered(m, "is_up1", has(operand, Operand.UP) | with_partner & upper)
        reverse = now.slot_reverses ^ (with_partner & (patch_upper ^ patch_descending))
        return _stages(m, "upper", upper, 0, 2), is_up1, _stages(m, "reverse", reverse, 0, 3)

    def _result(self, m: Module, now: Any, upper1: Value, difference3: Value) -> Value:
        source = now.result.as_value()
        wants_up, wants_down = has(source, Result.UP), has(source, Result.DOWN)
        from_up2 = registered(m, "from_up2", wants_up & (~wants_down | upper1))
        from_down2 = registered(m, "from_down2", wants_down & (~wants_up | ~upper1))
        link3 = registered(m, "link3", Mux(from_up2, self.up, 0) | Mux(from_down2, self.down, 0))
        subtracts = _stages(m, "subtracts", has(source, Result.DIFFERENCE), 1, 3)
        return Mux(subtracts[3], difference3, link3)

    def _next_token(self, m: Module, now: Any, kept: Value, guard: Value, before: Value) -> Value:
        """The slots come last first, so the one `before` this on the ring is a stage behind."""
        heard = Signal()
        token = select(m, "token_next", now.token.as_value(), [kept, guard, before, heard])
        with m.If(now.shows_token):
            m.d.sync += [self.token.eq(token), heard.eq(self.token_in)]
        return token


class _SlotMemory:
    """A word for each slot."""

    def __init__(self, m: Module, name: str, bits: int, slots: int) -> None:
        self._m = m
        self._words = m.submodules[name] = memory.Memory(shape=bits, depth=slots, init=[])

    def read(self, name: str, address: Value) -> Signal:
        """The word, a cycle later."""
        port = self._words.read_port(domain="comb")
        self._m.d.comb += port.addr.eq(address)
        return registered(self._m, name, port.data)

    def write(self, address: Value, word: Value, enable: Value) -> None:
        port = self._words.write_port()
        self._m.d.comb += [port.addr.eq(address), Value.cast(port.data).eq(word)]
        self._m.d.comb += port.en.eq(enable)


def _stages(m: Module, name: str, value: Value, first: int, last: int) -> dict[int, Value]:
    """A value of stage `first`, as it is in each stage up to `last`."""
    stages = {first: value}
    for stage in range(first + 1, last + 1):
        stages[stage] = registered(m, f"{name}{stage}", stages[stage - 1])
    return stages


def _guard(now: Any, flags: Any, upper: Value) -> Value:
    tested = {
        Guard.EQUAL: flags.equal,
        Guard.LESS: flags.less,
        Guard.UPPER: upper,
        Guard.TOKEN: flags.token,
    }
    holds = now.guard == Guard.TRUE
    for name, flag in tested.items():
        holds |= (now.guard == name) & flag
    return holds ^ now.invert
