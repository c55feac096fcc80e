"""What the worst case is made of: its cycles by kind of work, and what it moves, by phase."""

from collections import Counter
from collections.abc import Callable
from functools import cache

from ...config import Config
from ...isa import Link, Write
from .schedule import Routine, Step

SORT, SCAN, ROUTE, RING, LOCAL = KINDS = "sort", "scan", "route", "ring", "local"
HOPS, READS, WRITES = ACTIONS = "word_hops", "register_reads", "register_writes"
# All that a routine of these modules does is of one kind, if it moves any data.
_KIND_OF_MODULE = {"sorting": SORT, "scanning": SCAN}
_LOADING = Link.LOAD, Link.SHIFT_LOAD, Link.INJECT, Link.SHIFT_INJECT

Account = Counter[tuple[str | None, str]]  # by phase and item; under None, the caller's phase


def cycles_by_kind(main: Routine, config: Config) -> Account:
    """Outside sorts, scans and loops on the ring, each instruction counts as what it does."""

    def kind_of(step: Step) -> str:
        if not _shifted_words(step, config):
            return LOCAL
        return RING if step.members["axis"] == config.dims else ROUTE

    def absorbed(routine: Routine, account: Account) -> Account:
        kinds = {kind for _, kind in account}
        if routine.module in _KIND_OF_MODULE and kinds - {LOCAL}:
            return Counter({(None, _KIND_OF_MODULE[routine.module]): account.total()})
        if kinds == {RING, LOCAL}:
            return Counter({(phase, RING): cycles for phase, cycles in routine.phases.items()})
        return account

    return _total(main, lambda step, runs: {kind_of(step): step.own_cycles(runs)}, absorbed)


def actions_by_phase(main: Routine, config: Config, ring_side: int) -> Account:
    def all_actions(step: Step, runs: int) -> dict[str, int]:
        return {name: runs * count for name, count in actions(step, config, ring_side).items()}

    return _total(main, all_actions)


def instructions_by_phase(main: Routine) -> dict[str | None, int]:
    account = _total(main, lambda _, runs: {"instructions": runs})
    return {phase: count for (phase, _), count in account.items()}


def actions(step: Step, config: Config, ring_side: int) -> dict[str, int]:
    """Of all PEs together, in one run. Along an axis, one face has no link to hear."""
    members = step.members
    links = config.pes - config.lanes * (members.get("axis") != config.dims)
    reads = members.get("own") or any(members.get(link) in _LOADING for link in ("up", "down"))
    # In each ring, the one PE with the token takes a word of its own.
    tokens = config.pes // ring_side**config.dims
    injected = tokens * sum(members.get(link) == Link.SHIFT_INJECT for link in ("up", "down"))
    return {
        HOPS: links * _shifted_words(step, config) - injected,
        READS: config.pes * bool(reads),
        WRITES: config.pes * (members.get("write", Write.NEVER) != Write.NEVER),
    }


def _shifted_words(step: Step, config: Config) -> int:
    whole = config.link_words
    words = {Link.SHIFT: whole, Link.SHIFT_INJECT: whole, Link.SHIFT_LOAD: whole - 1}
    return sum(words.get(step.members.get(link, Link.HOLD), 0) for link in ("up", "down"))


def _total(
    main: Routine,
    items_of: Callable[[Step, int], dict[str, int]],
    as_callee: Callable[[Routine, Account], Account] = lambda _, account: account,
) -> Account:
    @cache
    def called(routine: Routine) -> Account:
        return as_callee(routine, summed(routine))

    def summed(routine: Routine) -> Account:
        account: Account = Counter()
        for step, runs in routine.worst_case():
            for item, amount in items_of(step, runs).items():
                account[step.phase, item] += amount
            for (phase, item), amount in called(step.callee).items() if step.callee else ():
                account[phase or step.phase, item] += runs * amount
        return +account

    return summed(main)
