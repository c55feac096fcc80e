"""Engines that run a program: three RTL simulators and an emulator."""
