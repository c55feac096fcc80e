"""The mesh: its parameters, its instruction set, its parts, and its microcode."""
