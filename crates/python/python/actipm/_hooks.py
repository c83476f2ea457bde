"""What it takes to make a tool know our name, where it has no registry of solvers."""

from __future__ import annotations

import functools
import inspect
import pkgutil
from collections.abc import Callable
from typing import Any


def wrap(owner: type, name: str, wrapper: Callable[..., Any]) -> None:
    """Replaces a method by `wrapper`, which gets the method before its arguments."""
    method = getattr(owner, name, None)
    if method is None:
        raise ImportError(f"actipm does not know this release: {owner.__qualname__} has no {name}")
    # A notebook may load our modules again.
    method = getattr(method, "_before_actipm", method)

    @functools.wraps(method)
    def wrapped(*arguments: Any, **keywords: Any) -> Any:
        return wrapper(method, *arguments, **keywords)

    vars(wrapped)["_before_actipm"] = method
    setattr(owner, name, wrapped)


def by_keyword(method: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Any]:
    """A call's arguments after `self`, all by name."""
    names = list(inspect.signature(method).parameters)[1:]
    return dict(zip(names, arguments, strict=False)) | keywords


class ImportingName(str):
    """Our name, for a new process: it is unpickled as `module.NAME`, which imports the module."""

    _module: str

    def __new__(cls, name: str, module: str) -> ImportingName:
        self = super().__new__(cls, name)
        self._module = module
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, (f"{self._module}:NAME",)
