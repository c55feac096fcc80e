"""A model of the mesh that runs its microcode, and the lockstep and traces that build on it."""
