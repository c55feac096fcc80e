"""The folded mesh, in which one physical PE serves a patch of the mesh, one slot in each cycle."""
