"""What is said of a core that cannot be built, simulated or synthesised."""


class ConfigError(ValueError):
    """A parameter that no core can have, or that the program does not fit."""


class ProgramWarning(UserWarning):
    """A program's answer is likely not the one meant. It names the line."""


class SimulationError(RuntimeError):
    """An engine is missing, or failed to build or to finish."""


class ToolError(RuntimeError):
    """A synthesis tool is missing or failed."""
