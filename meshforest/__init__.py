"""Minimum spanning forests and connected components on a mesh of microcoded PEs.

These names are the public API; docs/api.md describes them. The subpackages are private.
"""

from .hdl.config import Config, ConfigError
from .hdl.core import Core, Error
from .hdl.microcode.program import Program
from .hdl.microcode.programs import forest_program

__all__ = ["Config", "ConfigError", "Core", "Error", "Program", "forest_program"]
