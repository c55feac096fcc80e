"""The hardware, in Amaranth, and its microcode."""
