"""What surrounds a core on an FPGA board, so that a serial line can reach it."""
