"""The ways to a spanning forest and its labels, and the choice among them."""
