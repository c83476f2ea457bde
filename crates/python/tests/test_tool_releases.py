"""The releases of the modelling tools that we say we support, and what happens with others."""

import importlib
import sys

import pytest
import tomllib
from conftest import ROOT

from actipm._releases import FIRST_UNKNOWN, OLDEST


def import_with(monkeypatch, tool, release):
    module = importlib.import_module("pyomo.version" if tool == "pyomo" else tool)
    monkeypatch.setattr(module, "__version__", release)
    monkeypatch.delitem(sys.modules, f"actipm.{tool}", raising=False)
    importlib.import_module(f"actipm.{tool}")


@pytest.mark.parametrize("tool", OLDEST)
def test_an_older_release_is_told_which_is_needed(monkeypatch, tool):
    with pytest.raises(ImportError, match=f"needs {tool} {OLDEST[tool]} or later.*finds 0.4.10"):
        import_with(monkeypatch, tool, "0.4.10")


def test_a_release_of_linopy_that_we_do_not_know_is_refused(monkeypatch):
    with pytest.raises(ImportError, match="before 0.11, and finds 0.11.0rc1"):
        import_with(monkeypatch, "linopy", "0.11.0rc1")


def test_a_missing_tool_is_told_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pulp", None)
    monkeypatch.delitem(sys.modules, "actipm.pulp", raising=False)
    with pytest.raises(ModuleNotFoundError, match=r"actipm\[pulp\]"):
        importlib.import_module("actipm.pulp")


@pytest.mark.parametrize("tool", OLDEST)
def test_the_extra_and_the_tested_release_are_those_of_the_check(tool):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    limit = f",<{FIRST_UNKNOWN[tool]}" if tool in FIRST_UNKNOWN else ""
    assert f"{tool}>={OLDEST[tool]}{limit}" in project["optional-dependencies"][tool]
    pins = (ROOT / "crates/python/requirements-oldest.txt").read_text().lower().split()
    assert f"{tool}=={OLDEST[tool]}" in pins
