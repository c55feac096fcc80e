"""Sizes past which the host refuses at once. docs/input.md lists them."""

MAX_BYTES = 256 * 2**20  # of a file, before and after decompression
MAX_LINES = 25_000_000
MAX_VERTICES = 5_000_000
MAX_EDGES = 20_000_000

MAX_PES = {
    "emulator": 1024**2,
    "verilator": 64**2,
    "lockstep": 32**2,
    "icarus": 32**2,
    "amaranth": 16**2,
}
