"""Errors and warnings."""

from collections.abc import Collection, Iterable

SCOPE = "actipm solves only linear programs and those with a quadratic objective"


class NoOptimumError(ValueError):
    """The model is infeasible or unbounded, so it has no active set to predict."""


class NotConvexError(ValueError):
    """Q is not positive semidefinite, or for a maximum not negative semidefinite."""


class ActipmWarning(UserWarning):
    """Something was dropped, interpreted or of no use. The answer is still checked."""


class NotNumbersError(ValueError, TypeError):
    """An argument holds something other than real numbers. SciPy's callers expect a TypeError."""


class UnknownKeywordError(ValueError, TypeError):
    """A call got a keyword that it does not take. Python's callers expect a TypeError."""


def check_keywords(call: str, given: Iterable[str], known: Collection[str]) -> None:
    """Raises an error that names the user's `call`, which an inner function's own would not."""
    for name in given:
        if name not in known:
            options = ", ".join(sorted(known))
            raise UnknownKeywordError(f"{name} is no option of {call}(); they are {options}")


def integers_refused(example: str, remedy: str) -> str:
    return (
        f"{SCOPE}, and {example} is an integer variable; pass {remedy} to solve the relaxation, "
        "or use a mixed-integer solver such as HiGHS"
    )


def nonlinear_refused(fault: str, other: str) -> str:
    """For a constraint that is not linear, or a cone. `other` is a solver that takes it."""
    return (
        f"{SCOPE}, and {fault}; move a quadratic term, such as a risk, into the objective as a sum "
        f"of squares, or use {other}"
    )
