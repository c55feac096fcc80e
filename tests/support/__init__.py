"""Graphs, references and wrappers that the tests share."""
