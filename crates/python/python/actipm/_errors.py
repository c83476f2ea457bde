"""Errors and warnings."""

SCOPE = "actipm solves only linear programs and those with a quadratic objective"


class NoOptimumError(ValueError):
    """The model is infeasible or unbounded, so it has no active set to predict."""


class NotConvexError(ValueError):
    """Q is not positive semidefinite, or for a maximum not negative semidefinite."""


class ActipmWarning(UserWarning):
    """Something was dropped, interpreted or of no use. The answer is still checked."""


class NotNumbersError(ValueError, TypeError):
    """An argument holds something other than real numbers. SciPy's callers expect a TypeError."""


def integers_refused(example: str, remedy: str) -> str:
    return f"{SCOPE}, and {example} is an integer variable; pass {remedy} to solve the relaxation"
