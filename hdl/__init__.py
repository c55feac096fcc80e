"""The hardware, in Amaranth, and its microcode."""

import time

LOADED_AT = time.time()  # before any of its modules, for the cache of exported Verilog
