"""The core outside its PEs, as C++ on 64-bit words.

A value that is used once is written where it is used, so that it costs nothing while its
multiplexer or its register's enable passes it by. Most of this logic is the faces, which are
mostly idle.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from ...hdl.errors import SimulationError
from .cells import Bit, Cell, Netlist
from .hollow import ARRAY

_BITWISE = {"$and": "{} & {}", "$or": "{} | {}", "$xor": "{} ^ {}", "$not": "~{}", "$pos": "{}"}
_ARITHMETIC = {"$add": "+", "$sub": "-", "$lt": "<", "$le": "<=", "$gt": ">", "$ge": ">="}
# What must hold of each 64 bits, how those combine, and whether the result is negated.
_TESTS = {
    "$eq": ("{} == {}", "&&", ""),
    "$ne": ("{} == {}", "&&", "!"),
    "$reduce_or": ("{}", "||", "!!"),
    "$reduce_bool": ("{}", "||", "!!"),
    "$logic_not": ("{}", "||", "!"),
}
_MOST_CELLS_TO_OPTIMISE = 2500
_LOGIC = {"$logic_and": "{} && {}", "$logic_or": "{} || {}"}


@dataclass(eq=False)
class _Word:
    """Up to 64 nets, as an expression with a `{}` for each operand."""

    template: str
    width: int
    operands: list[list[Bit]] = field(default_factory=list)


def translate_core(netlist: Netlist, word_bits: int) -> str:
    """A struct `Core`, with the ports as members. It works on a `Pes` for the array."""
    return _Translator(netlist, word_bits).source()


class _Translator:
    def __init__(self, netlist: Netlist, word_bits: int) -> None:
        self._netlist, self._word_bits = netlist, word_bits
        # Such a core is slow to optimise, and a small part of each cycle.
        is_large = len(netlist.cells) > _MOST_CELLS_TO_OPTIMISE
        self._attribute = '__attribute__((optimize("O0"), optnone)) ' * is_large  # g++, clang
        self._drivers: dict[Bit, tuple[_Word, int]] = {}
        self._tables: list[str] = []
        self._registers: dict[tuple[Bit, int], list[tuple[list[Bit], list[Bit]]]] = defaultdict(
            list
        )
        for name, bits in netlist.inputs.items():
            for target, piece in _members(name, bits):
                self._drive(piece, target)
        for cell in netlist.cells:
            self._add(cell)

    def source(self) -> str:
        netlist, initial, clocked, commits = self._netlist, [], [], []
        for group, ((enable, polarity), registers) in enumerate(self._registers.items()):
            first = len(initial)
            clocked.append((f"const bool enabled{group} = {{}} == {polarity};", [enable]))
            clocked.append((f"if (enabled{group}) {{{{", []))
            for following, held in registers:
                self._drive(held, f"state[{len(initial)}]")
                clocked.append((f"next[{len(initial)}] = {{}};", following))
                initial.append(_number(["01"[bit in netlist.initially_set] for bit in held]))
            clocked.append(("}}", []))
            copy = f"std::copy(next + {first}, next + {len(initial)}, state + {first});"
            commits.append((f"if (enabled{group}) {copy}", []))

        ports = (netlist.inputs | netlist.outputs).items()
        members = (
            f"u64 {name}{f'[{-(-len(b) // 64)}]' * (len(b) > 64)} = {{}};" for name, b in ports
        )
        outputs = (pair for name, bits in netlist.outputs.items() for pair in _members(name, bits))
        control = enumerate(_pieces(self._array["control"]))
        face = enumerate(_pieces(self._array["face_in"], self._word_bits))
        clocked += [(f"pes.control[{place}] = {{}};", bits) for place, bits in control]
        lines = [
            *self._tables,
            "struct Core {",
            "Pes pes;",
            *members,
            f"u64 state[{len(initial)}] = {{{', '.join(initial)}}}, next[{len(initial)}];",
            *self._function("eval", [(f"{target} = {{}};", bits) for target, bits in outputs]),
            *self._function("offer_face", [(f"pes.face[{n}] = {{}};", bits) for n, bits in face]),
            *self._function("clock", clocked + commits),
            "};",
        ]
        return "\n".join(lines) + "\n"

    def _drive(self, bits: list[Bit], template: str, *operands: list[Bit]) -> None:
        word = _Word(template, len(bits), list(operands))
        self._drivers |= {bit: (word, place) for place, bit in enumerate(bits)}

    def _add(self, cell: Cell) -> None:
        kind, ports = cell.kind, cell.ports
        inputs = [ports[name] for name in "AB" if name in ports]
        if cell.number("A_SIGNED"):
            raise cell.unsupported("on signed numbers")
        if kind in _BITWISE:
            for place, piece in enumerate(_pieces(ports["Y"])):
                operands = (bits[64 * place :][: len(piece)] for bits in inputs)
                self._drive(piece, f"({_BITWISE[kind]}) & {_ones(piece)}", *operands)
        elif kind in ("$mux", "$pmux"):
            self._add_multiplexer(cell)
        elif kind in _TESTS:
            test, joiner, sign = _TESTS[kind]
            starts = range(0, max(map(len, inputs)), 64)
            operands = (bits[start : start + 64] for start in starts for bits in inputs)
            self._drive(ports["Y"], f"u64({sign}({joiner.join([test] * len(starts))}))", *operands)
        elif kind == "$reduce_and":
            tests = (f"{{}} == {_ones(piece)}" for piece in _pieces(ports["A"]))
            self._drive(ports["Y"], f"u64({' && '.join(tests)})", *_pieces(ports["A"]))
        elif kind in _ARITHMETIC | _LOGIC and all(len(bits) <= 64 for bits in ports.values()):
            template = _LOGIC.get(kind) or f"{{}} {_ARITHMETIC[kind]} {{}}"
            self._drive(ports["Y"], f"u64({template}) & {_ones(ports['Y'])}", *inputs)
        elif kind in ("$dff", "$dffe") and ports["CLK"] == self._netlist.inputs["aclk"]:
            enable = (ports["EN"][0], cell.number("EN_POLARITY")) if "EN" in ports else ("1", 1)
            self._registers[enable] += zip(_pieces(ports["D"]), _pieces(ports["Q"]), strict=True)
        elif kind == "$mem_v2":
            self._add_rom(cell)
        elif kind == ARRAY:
            self._array = ports
            self._drive(ports["token"], "pes.token()")
            for lane, bits in enumerate(_pieces(ports["face_out"], self._word_bits)):
                self._drive(bits, f"pes.face_out({lane})")
        else:
            raise cell.unsupported()
        if not cell.number("CLK_POLARITY") and "CLK" in ports:
            raise cell.unsupported("on a falling edge")

    def _add_multiplexer(self, cell: Cell) -> None:
        selects, width = cell.ports["S"], len(cell.ports["Y"])
        for start in range(0, width, 64):
            operands = []
            for select, case in zip(selects, _pieces(cell.ports["B"], width), strict=True):
                operands += [[select], case[start : start + 64]]
            otherwise, result = (cell.ports[name][start : start + 64] for name in "AY")
            self._drive(result, "{} ? {} : " * len(selects) + "{}", *operands, otherwise)

    def _add_rom(self, cell: Cell) -> None:
        ports = cell.ports
        if cell.number("WR_PORTS") or cell.number("RD_PORTS") != 1 or cell.number("RD_CLK_ENABLE"):
            raise cell.unsupported("that is not a ROM with one port")
        words = _pieces(list(cell.parameters["INIT"][::-1]), cell.number("WIDTH"))
        for place, piece in enumerate(_pieces(ports["RD_DATA"])):
            name = f"rom{len(self._tables)}"
            values = ", ".join(_number(word[64 * place :][:64]) for word in words)
            self._tables.append(f"const u64 {name}[{2 ** len(ports['RD_ADDR'])}] = {{{values}}};")
            self._drive(piece, name + "[{}]", ports["RD_ADDR"])

    def _function(self, name: str, statements: list[tuple[str, list[Bit]]]) -> list[str]:
        """Each statement is a template, and the nets for its `{}`."""
        uses: Counter[_Word] = Counter()
        pending = [bits for _, bits in statements]
        while pending:
            for word, *_ in self._runs(pending.pop()):
                uses[word] += 1
                pending += word.operands * (uses[word] == 1)

        shared: dict[_Word, str] = {}
        definitions = []

        def word_text(word: _Word) -> str:
            if word not in shared:
                text = word.template.format(*map(value, word.operands))
                if uses[word] == 1 or not word.operands:
                    return f"({text})"
                shared[word] = f"word{len(shared)}"
                definitions.append(f"const u64 {shared[word]} = {text};")
            return shared[word]

        def value(bits: list[Bit]) -> str:
            terms = [_number(bits)] * ("1" in bits)
            for word, start, length, place in self._runs(bits):
                text = f"({word_text(word)} >> {start})" if start else word_text(word)
                text = f"({text} & {2**length - 1:#x}ull)" if start + length < word.width else text
                terms.append(f"{text} << {place}" if place else text)
            return f"({' | '.join(terms) or '0ull'})"

        body = [template.format(value(bits)) for template, bits in statements]
        return [f"{self._attribute}void {name}() {{", *definitions, *body, "}"]

    def _runs(self, bits: list[Bit]) -> Iterator[tuple[_Word, int, int, int]]:
        """Stretches of nets that lie side by side in a word: its start, length and new place."""
        try:
            nets = [(n, *self._drivers[bit]) for n, bit in enumerate(bits) if isinstance(bit, int)]
        except KeyError:
            raise SimulationError("the netlist reads a net that nothing drives") from None
        for _, run in groupby(enumerate(nets), _stretch):
            (_, (place, word, start)), *rest = run
            yield word, start, 1 + len(rest), place


def _stretch(numbered: tuple[int, tuple[int, _Word, int]]) -> tuple[_Word, int, int]:
    count, (place, word, start) = numbered
    return word, start - place, place - count


def _members(name: str, bits: list[Bit]) -> list[tuple[str, list[Bit]]]:
    pieces = _pieces(bits)
    return [(f"{name}[{n}]" if pieces[1:] else name, piece) for n, piece in enumerate(pieces)]


def _pieces(bits: list[Bit], width: int = 64) -> list[list[Bit]]:
    return [bits[start : start + width] for start in range(0, len(bits), width)]


def _number(bits: list[Bit]) -> str:
    return f"{sum(1 << place for place, bit in enumerate(bits) if bit == '1'):#x}ull"


def _ones(bits: list[Bit]) -> str:
    return f"{2 ** len(bits) - 1:#x}ull"
