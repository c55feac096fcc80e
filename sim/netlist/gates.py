"""The PE's gates as bit-sliced C++: each net is a vector with a bit for each of many PEs.

All PEs run the same instruction, which switches most of their logic off. So the commonest
instructions each get a function of their own, with the instruction's bits folded in as constants.
A last function, with nothing folded in, runs any other.

State lies in *banks*, each with a row of nets for every vector of PEs. Each output of the PE has a
bank, and a spare to write while neighbours still read the old one.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import NamedTuple

from ...hdl.errors import SimulationError
from .cells import Bit, Cell, Netlist
from .logic import FALSE, TRUE, Logic

_GATES: dict[str, tuple[str, Callable[..., int]]] = {
    "$_NOT_": ("A", lambda _, a: a ^ 1),
    "$_AND_": ("AB", Logic.both),
    "$_OR_": ("AB", Logic.either),
    "$_XOR_": ("AB", Logic.differ),
    "$_XNOR_": ("AB", lambda logic, a, b: logic.differ(a, b) ^ 1),
    "$_MUX_": ("ABS", Logic.choose),
}


class Pattern(NamedTuple):
    """The instructions that have `value` under `mask`."""

    mask: int
    value: int
    is_hot: bool = False  # it runs so often that a second form of it repays its compilation


class SlicedPe:
    """`heard` names each output and the part of its input for each wire, in the wires' order."""

    def __init__(self, netlist: Netlist, heard: Sequence[tuple[str, int]]) -> None:
        self._netlist = netlist
        self._gates: dict[Bit, Cell] = {}
        self._following: dict[Bit, Bit] = {}
        self._memories: list[Cell] = []
        for cell in netlist.cells:
            self._add(cell)

        control = {bit: place for place, bit in enumerate(netlist.inputs["control"])}
        self._instruction = {q: control[d] for q, d in self._following.items() if d in control}
        outputs = [bit for bits in netlist.outputs.values() for bit in bits]
        if any(isinstance(bit, int) and bit not in self._following for bit in outputs):
            raise SimulationError("the netlist engine needs each output of a PE to be a register")
        inner = [q for q in self._following if q not in self._instruction and q not in outputs]
        self.banks = netlist.outputs | {"coordinates": netlist.inputs["coordinates"], "own": inner}
        self.wires = [(list(self.banks).index(port), part) for port, part in heard]

        # The C++ for each net that no gate drives.
        self._uniform = {bit: _bit("control", place) for bit, place in control.items()}
        self._uniform |= {q: _bit("instruction", place) for q, place in self._instruction.items()}
        self._rows: dict[Bit, tuple[str, int]] = {}
        for bank, bits in enumerate(self.banks.values()):
            self._rows |= {bit: (f"bank{bank}", row) for row, bit in enumerate(bits)}
        for wire, (port, part) in enumerate(heard):
            width = len(netlist.outputs[port])
            bits = netlist.inputs[f"{port}_in"][part * width :][:width]
            self._rows |= {bit: (f"heard{wire}", row) for row, bit in enumerate(bits)}
        for number, memory in enumerate(self._memories):
            bits = memory.ports["RD_DATA"]
            self._rows |= {bit: (f"read{number}", row) for row, bit in enumerate(bits)}

    def constants(self) -> str:
        """The rows of each bank and then each memory, for `pes.h`."""
        rows = [len(bits) for bits in self.banks.values()]
        rows += [cell.number("WIDTH") << cell.number("ABITS") for cell in self._memories]
        names = {f"{name.upper()}_BANK": bank for bank, name in enumerate(self.banks)}
        lines = [f"const int {name} = {value};" for name, value in names.items()]
        lines.append(f"const int ROWS[] = {{{', '.join(map(str, rows))}}};")
        lines.append(
            f"const int OUTPUTS = {len(self._netlist.outputs)}, WIRES = {len(self.wires)};"
        )
        lines.append(f"const int CONTROL_WORDS = {self._control_words};")
        return "\n".join(lines) + "\n"

    def steps(self, patterns: Sequence[Pattern], face_wire: int) -> str:
        """A unit of C++ with the table `STEPS`, whose last entry matches every instruction."""
        functions, entries = [], []
        for number, pattern in enumerate([*patterns, Pattern(0, 0)]):
            step = _Step(self, pattern)
            functions.append(
                f"void step{number}(Pes& pes, long first, long stop) {{\n{step.body}}}"
            )
            words = (_words(bits, self._control_words) for bits in pattern[:2])
            function = f"step{number}" if step.stores else "nullptr"
            hears_face = int(face_wire in step.wires)
            entries.append(f"{{{', '.join(words)}, {function}, {step.swapped}, {hears_face}}},")
        includes = ['#include "constants.h"', '#include "pes.h"']
        return "\n".join([*includes, *functions, "extern const Step STEPS[] = {", *entries, "};\n"])

    @property
    def _control_words(self) -> int:
        return -(-len(self._netlist.inputs["control"]) // 64)

    def _add(self, cell: Cell) -> None:
        ports, clock = cell.ports, self._netlist.inputs["clk"]
        if cell.kind in _GATES:
            self._gates[ports["Y"][0]] = cell
        elif cell.kind == "$_DFF_P_" and ports["C"] == clock:
            if ports["Q"][0] in self._netlist.initially_set:
                raise cell.unsupported("that starts at 1 in a PE")
            self._following[ports["Q"][0]] = ports["D"][0]
        elif cell.kind == "$mem_v2":
            shape = "RD_PORTS", "WR_PORTS", "RD_CLK_ENABLE", "WR_CLK_POLARITY", "INIT", "OFFSET"
            if [*map(cell.number, shape), ports["WR_CLK"]] != [1, 1, 0, 1, 0, 0, clock]:
                raise cell.unsupported("other than a register file with a read and a write port")
            self._memories.append(cell)
        else:
            raise cell.unsupported()


class _Store(NamedTuple):
    value: int
    rows: tuple[str, ...]  # its target, and any other name that the same row may have


class _Step:
    """One clock cycle of a range of vectors, for the instructions that match a pattern."""

    def __init__(self, pe: SlicedPe, pattern: Pattern) -> None:
        self._pe, self._pattern, self._logic = pe, pattern, Logic()
        self._net = cache(self._find_net)
        self._names: dict[int, str] = {0: "0ull"}
        self._once: list[str] = []
        self._each: list[str] = []

        changes = {bank: self._changes(bits) for bank, bits in enumerate(pe.banks.values())}
        writes = [self._writes(number, cell) for number, cell in enumerate(pe._memories)]
        results = [value for rows in (*changes.values(), *writes) for value in rows.values()]
        self._read = self._leaves(results)
        self.wires = [w for w in range(len(pe.wires)) if self._reads_array(f"heard{w}")]
        heard_banks = {pe.wires[wire][0] for wire in self.wires}
        self.swapped = sum(1 << bank for bank in heard_banks if changes[bank])
        self.stores = len(results)

        stores = [
            _Store(value, (f"written{number}[{row}]", f"read{number}[{row}]"))
            for number, rows in enumerate(writes)
            for row, value in rows.items()
        ]
        for bank, bits in enumerate(pe.banks.values()):
            if self.swapped >> bank & 1:
                stores += [
                    _Store(self._next(b), (f"spare{bank}[{r}]",)) for r, b in enumerate(bits)
                ]
            else:
                stores += [_Store(v, (f"bank{bank}[{row}]",)) for row, v in changes[bank].items()]
        self._point_at_rows()
        writing = self._writing() if pattern.is_hot else FALSE
        if self._logic.is_uniform(writing):
            self._store_all(stores)
        else:
            self._store_by_case(writing, stores)
        lines = [*self._once, "for (long at = first; at < stop; ++at) {", *self._each, "}", ""]
        self.body = "\n".join(lines)

    def _find_net(self, bit: Bit) -> int:
        pe = self._pe
        if isinstance(bit, str):
            return TRUE if bit == "1" else FALSE
        if bit in pe._instruction and self._pattern.mask >> pe._instruction[bit] & 1:
            return self._pattern.value >> pe._instruction[bit] & 1
        if bit in pe._uniform:
            return self._logic.leaf(pe._uniform[bit], is_uniform=True)
        if bit in pe._rows:
            return self._logic.leaf("{}[{}]".format(*pe._rows[bit]))
        if bit not in pe._gates:
            raise SimulationError("the PE's netlist reads a net that nothing drives")
        cell = pe._gates[bit]
        ports, gate = _GATES[cell.kind]
        return gate(self._logic, *(self._net(cell.ports[port][0]) for port in ports))

    def _next(self, bit: Bit) -> int:
        return self._net(self._pe._following.get(bit, bit))

    def _changes(self, bits: list[Bit]) -> dict[int, int]:
        """The new value of each row that may change. A row that is tied to 1 starts at 0."""
        values = {row: self._next(bit) for row, bit in enumerate(bits)}
        return {r: v for r, v in values.items() if v != self._net(bits[r]) or bits[r] == "1"}

    def _writes(self, number: int, memory: Cell) -> dict[int, int]:
        rows = {}
        for row, bits in enumerate(
            zip(memory.ports["WR_DATA"], memory.ports["WR_EN"], strict=True)
        ):
            old = self._logic.leaf(f"written{number}[{row}]")
            if (new := self._logic.choose(old, *map(self._net, bits))) != old:
                rows[row] = new
        return rows

    def _leaves(self, values: list[int]) -> dict[str, int]:
        seen, pending = set(), [value >> 1 for value in values]
        while pending:
            if (number := pending.pop()) not in seen:
                seen.add(number)
                pending += [operand >> 1 for operand in self._logic.nodes[number].operands]
        nodes = self._logic.nodes
        return {nodes[number].template: 2 * number for number in seen if not nodes[number].operands}

    def _reads_array(self, name: str) -> bool:
        return any(text.startswith(name + "[") for text in self._read)

    def _point_at_rows(self) -> None:
        pe = self._pe
        widths = [len(bits) for bits in pe.banks.values()]
        for bank, width in enumerate(widths):
            for kind in ("bank", "spare")[: 1 + (self.swapped >> bank & 1)]:
                self._point(f"{kind}{bank}", f"pes.{kind}s[{bank}]", width)
        for number, memory in enumerate(pe._memories):
            width = memory.number("WIDTH")
            for name, port in (("read", "RD_ADDR"), ("written", "WR_ADDR")):
                word = f"{self._address(memory, port)} * VECTORS * {width}"
                self._point(f"{name}{number}", f"pes.banks[{len(widths) + number}] + {word}", width)
        for wire in self.wires:
            bank = pe.wires[wire][0]
            self._each.append(f"Vector gathered{wire}[{widths[bank]}];")
            self._each.append(
                f"const Vector* heard{wire} = pes.hear({wire}, {bank}, at, gathered{wire});"
            )

    def _point(self, name: str, start: str, width: int) -> None:
        self._once.append(f"Vector* const all_{name} = {start};")
        self._each.append(f"Vector* const {name} = all_{name} + at * {width};")

    def _address(self, memory: Cell, port: str) -> str:
        bits = [self._net(bit) for bit in memory.ports[port]]
        if not all(map(self._logic.is_uniform, bits)):
            raise memory.unsupported("whose address differs from PE to PE")
        return (
            f"({' | '.join(f'({self._text(bit)} & {1 << n})' for n, bit in enumerate(bits)) or 0})"
        )

    def _writing(self) -> int:
        """Whether a PE may write to its register file."""
        enables = {self._net(bit) for cell in self._pe._memories for bit in cell.ports["WR_EN"]}
        return self._logic.varying_factor(reduce(self._logic.either, enables, FALSE))

    def _store_by_case(self, writing: int, stores: list[_Store]) -> None:
        """A vector in which no PE writes has far less to do, and most are like that."""
        logic = self._logic
        quiet = (s._replace(value=logic.assuming(writing ^ 1, s.value)) for s in stores)
        changing = [store for store in quiet if store.value != logic.leaf(store.rows[0])]
        condition = f"if (any({self._text(writing)}))"
        for opening, case in ((condition, stores), ("else", changing)):
            outside = dict(self._names)
            self._each.append(opening + " {")
            self._store_all(case)
            self._each.append("}")
            uniform = {n: name for n, name in self._names.items() if logic.is_uniform(2 * n)}
            self._names = outside | uniform  # the others went out of scope

    def _store_all(self, stores: list[_Store]) -> None:
        """Each waits for those that need the old value, since few values fit in registers.

        Where all wait for each other, the row that most of them read is copied first.
        """
        needs = {store: self._leaves([store.value]) for store in stores}
        readers = Counter(row for rows in needs.values() for row in rows)
        while needs:
            for store, rows in needs.items():
                if all(readers[row] <= (row in rows) for row in store.rows):
                    is_uniform = self._logic.is_uniform(store.value)
                    text = "Vector{} | " * is_uniform + self._text(store.value)
                    self._each.append(f"{store.rows[0]} = {text};")
                    readers.subtract(list(needs.pop(store)))
                    break
            else:
                row = max((row for store in needs for row in store.rows), key=readers.__getitem__)
                self._name(self._read[row] >> 1, row)
                readers[row] = 0

    def _text(self, value: int) -> str:
        """A row is read anew at each use, unless it has been copied."""
        number = value >> 1
        node = self._logic.nodes[number]
        if number not in self._names and (node.operands or node.is_uniform):
            self._name(number, node.template.format(*map(self._text, node.operands)))
        return "~" * (value & 1) + self._names.get(number, node.template)

    def _name(self, number: int, text: str) -> None:
        is_uniform = self._logic.nodes[number].is_uniform
        lines, kind = (self._once, "u64") if is_uniform else (self._each, "Vector")
        lines.append(f"const {kind} net{number} = {text};")
        self._names[number] = f"net{number}"


def _bit(words: str, place: int) -> str:
    """All ones or all zeros."""
    return f"-(pes.{words}[{place // 64}] >> {place % 64} & 1)"


def _words(number: int, count: int) -> str:
    return "{" + ", ".join(f"{(number >> 64 * n) % 2**64:#x}ull" for n in range(count)) + "}"
