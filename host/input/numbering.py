"""Vertices get their numbers in order of appearance."""

from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

_SLOT_BITS = 21
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


class Numbering(dict[Hashable, int]):
    """Gives a name the next number when it is first asked for."""

    def __missing__(self, name: Hashable) -> int:
        self[name] = number = len(self)
        return number

    def of_texts(self, names: Sequence[str]) -> np.ndarray:
        """None is empty. A large dict waits for memory at each, so short ones go by a cache."""
        words = np.array(names, "S9") if "".join(names).isascii() else None
        if words is None or words.view("u1")[8::9].any():
            return np.fromiter(map(self.__getitem__, names), np.int64)
        keys = words.astype("S8").view("u8")
        slots = keys * _SCRAMBLE >> np.uint64(64 - _SLOT_BITS)
        found = self._recent[slots]
        missed = np.flatnonzero(found["key"] != keys)
        found["key"], found["number"][missed] = keys, [self[names[n]] for n in missed.tolist()]
        self._recent[slots[missed]] = found[missed]
        return found["number"]

    @cached_property
    def _recent(self) -> np.ndarray:
        return np.zeros(2**_SLOT_BITS, [("key", "u8"), ("number", "i8")])
