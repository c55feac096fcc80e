"""The processing element."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from ..parts import CUT
from .config import Config
from .isa import Compare, Flag, Guard, Link, Operand, Result, Widths, Write, has
from .lut_trees import equality, select

FLAG_STATE = ("equal", "less", "upper", "descending", "token")
# After an instruction that may write: whether this PE does, and the word that is on its way.
PENDING_STATE = ("is_pending", "pending")


def link_words(config: Config, link: str) -> tuple[str, ...]:
    """The registers of the link `up` or `down`: up, up1, up2 and so on."""
    return tuple(f"{link}{word or ''}" for word in range(config.link_words))


def named_state(config: Config) -> tuple[str, ...]:
    """What lockstep comparison and waveforms see, besides the register file."""
    return ("own", *link_words(config, "up"), *link_words(config, "down"), *FLAG_STATE)


class ProcessingElement(wiring.Component):
    """A register file, two links, a comparator and five flags.

    It runs the instruction on `control` one cycle after it appears there. Nothing is reset: a
    program writes whatever it later reads. A write waits a cycle in `pending`, from where the next
    instruction may read it.

    up_in, down_in: what a shift brings: one neighbour for each axis, then the ring's.
                    Each further word of a link has ports of its own: `up1_in`, `up1` and so on.
    token_in:       the token of the PE before this one on the ring.
    coordinates:    a constant, the PE's row-major position.
    """

    control: data.View
    coordinates: Signal
    token_in: Signal
    token: Signal

    # Flattened, the PEs' instruction registers would merge into one with a huge fan-out.
    keeps_hierarchy = True

    def __init__(self, config: Config, widths: Widths, registers: int) -> None:
        word = config.word_bits
        neighbours = data.ArrayLayout(word, config.dims + 1)
        self._links = {link: link_words(config, link) for link in ("up", "down")}
        link_registers = self._links["up"] + self._links["down"]
        super().__init__(
            {
                "control": In(widths.control),
                "coordinates": In(config.index_bits),
                **{f"{name}_in": In(neighbours) for name in link_registers},
                "token_in": In(1),
                **{name: Out(word) for name in link_registers},
                "token": Out(1),
            }
        )
        self.registers = memory.Memory(shape=word, depth=registers, init=[])
        self.own = Signal(word)
        self.equal = Signal()
        self.less = Signal()
        self.upper = Signal()
        self.descending = Signal()
        self.is_pending = Signal()
        self.pending = Signal(word)
        self._operand_is_up = Signal(name="operand_is_up")

    def elaborate(self, platform: object) -> Module:
        m = Module()
        instruction = data.View(
            self.control.shape(), Signal.like(self.control.as_value(), name="instruction")
        )
        m.d.sync += instruction.eq(self.control)

        m.submodules.registers = registers = self.registers
        write = registers.write_port()
        read = registers.read_port(domain="comb")
        m.d.comb += read.addr.eq(instruction.read)

        forwards = Signal(attrs=CUT)
        fetched = Signal.like(self.own, attrs=CUT)
        m.d.comb += forwards.eq(instruction.forwards & self.is_pending)
        m.d.comb += fetched.eq(Mux(forwards, self.pending, read.data))
        with m.If(instruction.own):
            m.d.sync += self.own.eq(fetched)
        up = self._move_link(m, "up", instruction, fetched)
        down = self._move_link(m, "down", instruction, fetched)

        guard = self._guard(m, instruction)
        difference = self._compare(m, instruction, up, down, guard)
        result = self._result(m, instruction, up, down, difference) ^ instruction.immediate
        with m.If(instruction.write != Write.NEVER):
            m.d.sync += self.pending.eq(result)
        m.d.comb += [
            write.addr.eq(instruction.target),
            Value.cast(write.data).eq(self.pending),
            write.en.eq(instruction.commits & self.is_pending),
        ]
        self._set_flag(m, instruction, guard)
        return m

    def _move_link(self, m: Module, link: str, instruction: data.View, fetched: Value) -> Value:
        """Returns the word of the link that the instruction taps."""
        action = instruction[link].as_value()
        loads = has(action, Link.LOAD) | has(action, Link.INJECT) & self.token
        for word, name in enumerate(self._links[link]):
            load = Signal(name=f"{name}_load")
            # With one word, even a comparison that is always true leaves a larger PE.
            is_wide = len(instruction.fill) > 0
            m.d.comb += load.eq(loads & (instruction.fill == word) if is_wide else loads)
            sources = [*getattr(self, f"{name}_in"), fetched]
            chosen = Signal(range(len(sources)), name=f"{name}_source", attrs=CUT)
            m.d.comb += chosen.eq(Mux(load, len(sources) - 1, instruction.axis))
            arriving = select(m, f"{name}_next", chosen, sources)
            with m.If(load | has(action, Link.SHIFT)):
                m.d.sync += getattr(self, name).eq(arriving)
        words = [getattr(self, name) for name in self._links[link]]
        return select(m, f"{link}_tapped", instruction.tap, words)

    def _guard(self, m: Module, instruction: data.View) -> Value:
        flags = {
            Guard.EQUAL: self.equal,
            Guard.LESS: self.less,
            Guard.UPPER: self.upper,
            Guard.TOKEN: self.token,
        }
        holds = instruction.guard == Guard.TRUE
        for name, flag in flags.items():
            holds |= (instruction.guard == name) & flag
        guard = Signal(attrs=CUT)
        m.d.comb += guard.eq(holds ^ instruction.invert)
        return guard

    def _compare(
        self, m: Module, instruction: data.View, up: Value, down: Value, guard: Value
    ) -> Value:
        """Sets the flags and `is_pending`. Returns `own` minus the operand."""
        with_partner = has(instruction.operand.as_value(), Operand.PARTNER)
        reverse = Signal(attrs=CUT)
        operand = Signal(len(self.own), attrs=CUT)
        difference = Signal(len(self.own) + 1)
        decided = Signal()
        m.d.comb += [
            reverse.eq(instruction.greater ^ (with_partner & (self.upper ^ self.descending))),
            operand.eq(Mux(self._operand_is_up, up, down)),
            difference.eq(self.own - operand),
            decided.eq((instruction.compare == Compare.NEXT) & ~self.equal),
        ]
        borrow, (word_equal, differs) = difference[-1], equality(m, self.own, operand)
        skipped = (instruction.compare == Compare.AT_TOKEN) & ~self.token
        with m.If((instruction.compare != Compare.NONE) & ~skipped & ~decided):
            m.d.sync += [self.equal.eq(word_equal), self.less.eq(differs & (borrow ^ reverse))]

        def writes_if(is_less: Value | int, is_equal: int) -> Value:
            return (
                (instruction.write == Write.ALWAYS)
                | (instruction.write == Write.IF_LESS) & Mux(decided, self.less, is_less)
                | (instruction.write == Write.IF_EQUAL) & is_equal
            )

        # The comparison comes last, so each outcome has its verdict ready, and the choice between
        # the last two waits for the next cycle.
        if_above = Signal(attrs=CUT)
        if_below = Signal(attrs=CUT)
        if_equal = Signal()
        if_unequal = Signal()
        was_equal = Signal()
        m.d.comb += [if_above.eq(writes_if(reverse, 0)), if_below.eq(writes_if(~reverse, 0))]
        with m.If(instruction.write != Write.NEVER):
            m.d.sync += [
                if_equal.eq(guard & writes_if(0, 1)),
                if_unequal.eq(guard & Mux(borrow, if_below, if_above)),
                was_equal.eq(word_equal),
            ]
        m.d.comb += self.is_pending.eq(Mux(was_equal, if_equal, if_unequal))
        return difference[:-1]

    def _result(
        self, m: Module, instruction: data.View, up: Value, down: Value, difference: Value
    ) -> Value:
        source = instruction.result.as_value()
        from_up, from_down = has(source, Result.UP), has(source, Result.DOWN)
        link = Signal(len(self.own), attrs=CUT)
        m.d.comb += link.eq(
            Mux(from_up & (~from_down | self.upper), up, 0)
            | Mux(from_down & (~from_up | ~self.upper), down, 0)
        )
        return Mux(has(source, Result.DIFFERENCE), difference, link)

    def _set_flag(self, m: Module, instruction: data.View, guard: Value) -> None:
        parity = (Cat(1, self.coordinates) & instruction.immediate).xor()
        upper = Mux(instruction.flag == Flag.UPPER, parity, self.upper)
        # The comparison is the longest path, so its operand is chosen a cycle ahead.
        operand = self.control.operand.as_value()
        is_up = has(operand, Operand.UP) | has(operand, Operand.PARTNER) & upper
        m.d.sync += [self.upper.eq(upper), self._operand_is_up.eq(is_up)]
        with m.If(instruction.flag == Flag.DESCENDING):
            m.d.sync += self.descending.eq(parity)
        with m.If(instruction.flag == Flag.TOKEN):
            m.d.sync += self.token.eq(guard)
        with m.If(instruction.flag == Flag.PASS_TOKEN):
            m.d.sync += self.token.eq(self.token_in)
