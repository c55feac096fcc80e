"""The assembler, and the routines and programs written with it."""
