"""Engines that run a whole core in a simulator of RTL, and the harness that drives them."""
