"""The serial protocol's numbers, for the bridge and the host. docs/board.md has the frames."""

from enum import IntEnum

VERSION = 1
BAUD = 1_000_000  # so that a bit takes as many cycles as the clock has MHz

FLAG = 0x7E  # parts frames
ESCAPE = 0x7D  # comes before a FLAG or an ESCAPE within a frame
FLIP = 0x20  # is toggled in the byte after an ESCAPE
CHECKSUM_BYTES = 4
COUNTER_BYTES = 4


class Command(IntEnum):
    IDENTIFY = 0
    RUN = 1


class Status(IntEnum):
    DONE = 0
    DAMAGED = 1  # the checksum is wrong
    REFUSED = 2  # another version, an unknown command, or a packet that does not fit
