"""Boolean expressions that simplify as they are built, and share what repeats."""

from typing import NamedTuple

# An expression is twice the number of its node, plus 1 if it is negated. Node 0 is the constant.
FALSE, TRUE = 0, 1
_AND = "{} & {}"


class Node(NamedTuple):
    template: str  # in C++, with a `{}` for each operand
    operands: tuple[int, ...]
    is_uniform: bool  # the same in every PE


class Logic:
    def __init__(self) -> None:
        self.nodes = [Node("0ull", (), True)]
        self._known: dict[Node, int] = {}
        self._assumed: dict[tuple[int, int], int] = {}

    def leaf(self, text: str, is_uniform: bool = False) -> int:
        return self._add(Node(text, (), is_uniform))

    def both(self, a: int, b: int) -> int:
        a, b = sorted((a, b))
        if a == FALSE or a == b ^ 1:
            return FALSE
        return b if a in (TRUE, b) else self._gate(_AND, a, b)

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def differ(self, a: int, b: int) -> int:
        negated, (a, b) = (a ^ b) & 1, sorted((a & ~1, b & ~1))
        return negated ^ (FALSE if a == b else b if a == FALSE else self._gate("{} ^ {}", a, b))

    def choose(self, clear: int, set_: int, select: int) -> int:
        if select in (FALSE, TRUE) or clear == set_:
            return set_ if select == TRUE else clear
        if select & 1:
            return self.choose(set_, clear, select ^ 1)
        # Only a leaf is traced through the gates, since there are few of them.
        if not self.nodes[select >> 1].operands and not self.is_uniform(select):
            clear, set_ = self.assuming(select ^ 1, clear), self.assuming(select, set_)
        return self.either(self.both(select, set_), self.both(select ^ 1, clear))

    def assuming(self, fact: int, value: int) -> int:
        """What is left of the value where `fact` holds."""
        if value >> 1 == fact >> 1:
            return TRUE if value == fact else FALSE
        node = self.nodes[value >> 1]
        if value < fact or not node.operands:  # a node comes after its operands
            return value
        if (key := (fact, value >> 1)) not in self._assumed:
            gate = self.both if node.template == _AND else self.differ
            self._assumed[key] = gate(*(self.assuming(fact, part) for part in node.operands))
        return self._assumed[key] ^ value & 1

    def is_uniform(self, value: int) -> bool:
        return self.nodes[value >> 1].is_uniform

    def varying_factor(self, value: int) -> int:
        """Of `a & b`, the one that differs from PE to PE, if only one does."""
        node = self.nodes[value >> 1]
        varying = [operand for operand in node.operands if not self.is_uniform(operand)]
        is_product = node.template == _AND and not value & 1
        return varying[0] if is_product and len(varying) == 1 else value

    def _gate(self, template: str, *operands: int) -> int:
        is_uniform = all(map(self.is_uniform, operands))
        return self._add(Node(template, operands, is_uniform))

    def _add(self, node: Node) -> int:
        if node not in self._known:
            self._known[node] = 2 * len(self.nodes)
            self.nodes.append(node)
        return self._known[node]
