"""Cycles, movement and area over many configs."""
