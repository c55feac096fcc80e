"""The stream core: a wired array with one cell a vertex, which takes one edge a clock."""
