"""The processing element."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory, wiring
from amaranth.lib.wiring import In, Out

from .config import Config
from .isa import Compare, Flag, Guard, Link, Operand, Result, Widths, Write

# The state that lockstep comparison and waveforms see, besides the register file.
WORD_STATE = ("own", "up", "down")
FLAG_STATE = ("equal", "less", "upper", "descending", "token")


class ProcessingElement(wiring.Component):
    """A register file, two link registers, a comparator and five flags.

    It runs the instruction on `control` one cycle after it appears there. Nothing is reset: a
    program writes whatever it later reads.

    up_in, down_in: what a shift brings: one neighbour for each axis, then the ring's.
    token_in:       the token of the PE before this one on the ring.
    coordinates:    a constant, the PE's row-major position.
    """

    control: data.View
    coordinates: Signal
    up_in: data.View
    down_in: data.View
    token_in: Signal
    up: Signal
    down: Signal
    token: Signal

    def __init__(self, config: Config, widths: Widths, registers: int) -> None:
        word = config.word_bits
        neighbours = data.ArrayLayout(word, config.dims + 1)
        super().__init__(
            {
                "control": In(widths.control),
                "coordinates": In(config.index_bits),
                "up_in": In(neighbours),
                "down_in": In(neighbours),
                "token_in": In(1),
                "up": Out(word),
                "down": Out(word),
                "token": Out(1),
            }
        )
        self.registers = memory.Memory(shape=word, depth=registers, init=[])
        self.own = Signal(word)
        self.equal = Signal()
        self.less = Signal()
        self.upper = Signal()
        self.descending = Signal()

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

        fetched = Value.cast(read.data)
        with m.If(instruction.own):
            m.d.sync += self.own.eq(fetched)
        self._move_link(m, "up", instruction, fetched)
        self._move_link(m, "down", instruction, fetched)

        guard = self._guard(m, instruction)
        difference, allowed = self._compare(m, instruction)
        m.d.comb += [
            write.addr.eq(instruction.target),
            Value.cast(write.data).eq(
                self._result(m, instruction, difference) ^ instruction.immediate
            ),
            write.en.eq(guard & allowed),
        ]
        self._set_flag(m, instruction, guard)
        return m

    def _move_link(self, m: Module, name: str, instruction: data.View, fetched: Value) -> None:
        link, neighbours = getattr(self, name), getattr(self, f"{name}_in")
        action = instruction[name].as_value()
        load = Signal(name=f"{name}_load")
        m.d.comb += load.eq(_has(action, Link.LOAD) | _has(action, Link.INJECT) & self.token)
        sources = [*neighbours, fetched]
        chosen = Signal(range(len(sources)), name=f"{name}_source")
        m.d.comb += chosen.eq(Mux(load, len(sources) - 1, instruction.axis))
        with m.If(load | _has(action, Link.SHIFT)):
            m.d.sync += link.eq(_select(chosen, sources))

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
        guard = Signal()
        m.d.comb += guard.eq(holds ^ instruction.invert)
        return guard

    def _compare(self, m: Module, instruction: data.View) -> tuple[Value, Value]:
        """Returns `own` minus the operand, and whether the comparison allows a write."""
        with_partner = _has(instruction.operand.as_value(), Operand.PARTNER)
        from_up = _has(instruction.operand.as_value(), Operand.UP) | with_partner & self.upper
        reverse = instruction.greater ^ (with_partner & (self.upper ^ self.descending))

        operand = Signal.like(self.own)
        difference = Signal(len(self.own) + 1)
        word_equal = Signal()
        word_less = Signal()
        decided = Signal()
        m.d.comb += [
            operand.eq(Mux(from_up, self.up, self.down)),
            difference.eq(self.own - operand),
            word_equal.eq(self.own == operand),
            word_less.eq(~word_equal & (difference[-1] ^ reverse)),
            decided.eq((instruction.compare == Compare.NEXT) & ~self.equal),
        ]
        skipped = (instruction.compare == Compare.AT_TOKEN) & ~self.token
        with m.If((instruction.compare != Compare.NONE) & ~skipped & ~decided):
            m.d.sync += [self.equal.eq(word_equal), self.less.eq(word_less)]

        allowed = (
            (instruction.write == Write.ALWAYS)
            | (instruction.write == Write.IF_LESS) & Mux(decided, self.less, word_less)
            | (instruction.write == Write.IF_EQUAL) & word_equal
        )
        return difference[:-1], allowed

    def _result(self, m: Module, instruction: data.View, difference: Value) -> Value:
        source = instruction.result.as_value()
        up, down = _has(source, Result.UP), _has(source, Result.DOWN)
        link = Signal.like(self.up, name="link")
        m.d.comb += link.eq(
            Mux(up & (~down | self.upper), self.up, 0)
            | Mux(down & (~up | ~self.upper), self.down, 0)
        )
        return Mux(_has(source, Result.DIFFERENCE), difference, link)

    def _set_flag(self, m: Module, instruction: data.View, guard: Value) -> None:
        parity = (Cat(1, self.coordinates) & instruction.immediate).xor()
        with m.If(instruction.flag == Flag.UPPER):
            m.d.sync += self.upper.eq(parity)
        with m.If(instruction.flag == Flag.DESCENDING):
            m.d.sync += self.descending.eq(parity)
        with m.If(instruction.flag == Flag.TOKEN):
            m.d.sync += self.token.eq(guard)
        with m.If(instruction.flag == Flag.PASS_TOKEN):
            m.d.sync += self.token.eq(self.token_in)


def _has(field: Value, member: Link | Operand | Result) -> Value:
    """Tests the one bit that `member` sets, which costs no decoder."""
    return field[member.value.bit_length() - 1]


def _select(index: Value, words: list[Value]) -> Value:
    """`words[index]`, in a form that takes two 4-input LUTs a bit for four words, not three."""
    if len(words) == 1:
        return words[0]
    if len(words) != 4:
        half = 1 << (len(index) - 1)
        low = _select(index[:-1], words[:half])
        return Mux(index[-1], _select(index[:-1], words[half:]), low) if words[half:] else low
    # The first LUT picks between the low pair, or passes the low select bit on to the second.
    first = Mux(index[1], index[0].replicate(len(words[0])), Mux(index[0], words[1], words[0]))
    return Mux(index[1], first & words[3] | ~first & words[2], first)
