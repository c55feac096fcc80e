"""The algorithm in plain NumPy, step by step. It checks the mesh, and shares no code with it.

Edges are an array of rows (u, v), in order of weight: an edge's row is its *rank*. An edge whose
ends are equal is not live. The steps bear the names of the microcode's routines.
"""
