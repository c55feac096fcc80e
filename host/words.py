"""Counts and lists, as a sentence has them."""

from collections.abc import Iterable
from itertools import islice
from typing import SupportsInt

_PLURALS = {"vertex": "vertices", "supervertex": "supervertices"}


def count(number: SupportsInt, noun: str, verb: str = "") -> str:
    """As "1 edge dies" and "2 edges die". The verb is regular or "are", and given in the plural."""
    if int(number) == 1:
        return f"1 {noun} {'is' if verb == 'are' else verb and f'{verb}s'}".rstrip()
    return f"{int(number):,} {_PLURALS.get(noun, f'{noun}s')} {verb}".rstrip()


def listed(items: Iterable[str], total: int, most: int = 4) -> str:
    """As "A, B and C", or "A, B, C and 7 more". Only those that are named are taken."""
    named = list(islice(items, most if total <= most else most - 1))
    *head, last = named + [f"{total - len(named):,} more"] * (total > len(named))
    return f"{', '.join(head)} and {last}" if head else last


def set_off(name: str) -> str:
    """In quotes, if a list's own punctuation is in it: “Portland, OR”."""
    return f"“{name}”" if any(mark in name for mark in (",", ";", "–", " and ")) else name


def chain(names: list[str], most: int = 6) -> str:
    return " → ".join(names if len(names) <= most else [*names[:3], "…", *names[-2:]])


def clauses(items: Iterable[str], total: int, most: int) -> str:
    """For items that are lists themselves."""
    return "; ".join([*islice(items, most), *["and so on"] * (total > most)])
