"""A row of cells that each have logic of their own, and what leads into and out of it."""
