"""The serial protocol's numbers, for the bridge and the host. docs/board.md has the frames."""

from enum import IntEnum

from amaranth.lib import data

VERSION = 1
BAUD = 1_000_000  # so that a bit takes as many cycles as the clock has MHz
_FAST_BAUDS = (12_000_000, 6_000_000, 3_000_000)  # which FTDI's chips make exactly
_LEAST_CYCLES_A_FAST_BIT = 6
# Alone on the line at a rate, each makes the board take that rate, and is not received.
TO_FAST, TO_SLOW = b"\xff", b"\x00"

FLAG = 0x7E  # parts frames
ESCAPE = 0x7D  # comes before a FLAG or an ESCAPE within a frame
FLIP = 0x20  # is toggled in the byte after an ESCAPE
CHECKSUM_BYTES = 4
COUNTER_BYTES = 4

# For STEP. A request has up to PART_BEATS of a packet, and its reply up to ANSWER_BEATS.
PART_BEATS, ANSWER_BEATS = 1024, 512
STEP_CYCLES = 2**18  # the most that the core runs for one request
STEP_COUNTER_BYTES = 6
# The first beat of a request, and the last of a reply.
CONTROL = data.StructLayout({"number": 8, "is_last_part": 1})
TRAILER = data.StructLayout({"taken": 16, "is_finished": 1, "is_lost": 1})


def fast_baud(chip_baud: int, mhz: int) -> int:
    """The fastest rate that both a board's serial chip and its clock allow."""
    most = min(chip_baud, mhz * 10**6 / _LEAST_CYCLES_A_FAST_BIT)
    return next((baud for baud in _FAST_BAUDS if baud <= most), BAUD)


class Command(IntEnum):
    IDENTIFY = 0
    RUN = 1
    STEP = 2


class Status(IntEnum):
    DONE = 0
    DAMAGED = 1  # the checksum is wrong
    REFUSED = 2  # another version, an unknown command, or a packet that does not fit
