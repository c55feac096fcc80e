"""Minimum spanning forests and connected components on a mesh of microcoded PEs."""
