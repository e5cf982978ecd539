"""Whatever either package imports is installed with it, and the pins agree with the requirements."""

import ast
import importlib.metadata
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.processes import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))


def imported_by(package):
    names = set()
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module)
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names


def for_this_system(lines):
    requirements = [Requirement(line) for line in lines if not line.startswith("#")]
    return [wanted for wanted in requirements if not wanted.marker or wanted.marker.evaluate()]


def pins(name):
    requirements = for_this_system((ROOT / name).read_text("utf-8").splitlines())
    return {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in requirements}


@pytest.mark.slow
def test_the_packages_import_no_development_tool():
    own_or_optional = {"secrelay_core", "dashboard", "dask", "distributed"}
    providers, installed = importlib.metadata.packages_distributions(), pins("requirements.txt")
    for module in (imported_by("secrelay_core") | imported_by("dashboard")) - own_or_optional:
        assert installed.keys() & map(canonicalize_name, providers[module]), module


@pytest.mark.parametrize("minor", range(11, 16))
@pytest.mark.parametrize("name", ["requirements.txt", "requirements-dev.txt"])
def test_each_python_has_one_pin_of_each_package(name, minor):
    lines = (ROOT / name).read_text("utf-8").splitlines()
    python = {"python_full_version": f"3.{minor}.0", "python_version": f"3.{minor}", "sys_platform": "linux"}
    every = [Requirement(line) for line in lines if not line.startswith("#")]
    chosen = [pin for pin in every if not pin.marker or pin.marker.evaluate(python)]
    versions = {pin.name: Version(str(pin.specifier).removeprefix("==")) for pin in chosen}
    assert len(versions) == len(chosen)
    # NumPy 2.5 and SciPy 1.18 need Python 3.12, and earlier ones have no wheels for Python 3.15.
    assert (versions["numpy"] >= Version("2.5"), versions["scipy"] >= Version("1.18")) == (minor > 11,) * 2


def test_the_pins_meet_the_declared_requirements_and_agree_with_each_other():
    runtime, development = pins("requirements.txt"), pins("requirements-dev.txt")
    assert runtime.items() <= development.items()
    assert "pytest" not in runtime
    declared = (
        (PROJECT["project"]["dependencies"], runtime),
        (PROJECT["dependency-groups"]["dev"], development),
    )
    for requirements, pinned in declared:
        for requirement in for_this_system(requirements):
            assert pinned[canonicalize_name(requirement.name)] in requirement.specifier
