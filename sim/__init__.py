"""The engines that run a core: simulators of its RTL, and an emulator of the mesh."""
