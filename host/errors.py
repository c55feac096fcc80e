"""What is said of input that is not plainly a graph, and of an answer that is wrong."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause, and the file and line if any."""


class InputWarning(UserWarning):
    """Input that could be read in another way. The message says how it was, and what to pass."""


class OutputWarning(UserWarning):
    """A file of the user's stood where an output belongs. The message says where it is now."""


class VerificationError(RuntimeError):
    """The core and the golden model disagree, which is a fault in meshforest."""
