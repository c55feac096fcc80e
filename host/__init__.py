"""Everything between a graph and the beats that the core exchanges."""
