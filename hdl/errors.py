"""What is said of a core that cannot be built."""


class ConfigError(ValueError):
    """A parameter that no core can have, or that the program does not fit."""
