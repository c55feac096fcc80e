"""The stream core's cells in block RAM: the banks, and what leads into and out of them."""
