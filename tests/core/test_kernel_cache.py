"""The kernel cache, tried on tiny kernels in a temporary package that is imported afresh for each run."""

import importlib
import sys

import numba
import numpy as np
import pytest

from secrelay_core.support import kernel_cache
from secrelay_core.support.compiled import announcing_compilation

pytestmark = pytest.mark.slow

SOURCES = {
    "__init__": "",
    "constants": """
from typing import NamedTuple
import numpy as np
SPACING = 2.0
OFFSET = 100.0
TABLE = np.array([1000.0, 2000.0])
class Pair(NamedTuple):
    first: float
    second: float
""",
    "unrelated": "UNUSED = 1",
    "inner": """
from secrelay_core.support.inner_loop import inlined_kernel
from tiny.constants import SPACING
@inlined_kernel
def scaled(x):
    '''Twice as much.'''
    return SPACING * x
""",
    "outer": """
from secrelay_core.support.compiled import kernel
from tiny import constants
from tiny.constants import TABLE
from tiny.inner import scaled
@kernel
def total(pair):
    return defined_later(pair.first) + constants.OFFSET + TABLE[0]
@kernel
def defined_later(x):
    return scaled(x)
""",
}


class Package:
    def __init__(self, folder):
        self.folder = folder
        (folder / "tiny").mkdir(parents=True)
        for name, source in SOURCES.items():
            (folder / f"tiny/{name}.py").write_text(source)

    def edit(self, name, old, new):
        assert old in SOURCES[name]
        (self.folder / f"tiny/{name}.py").write_text(SOURCES[name].replace(old, new))

    def run(self):
        """The kernel's answer, and whether anything was compiled."""
        forget_package()
        kernel_cache.cache_folder.cache_clear()
        kernel_cache._source.cache_clear()
        sys.path.insert(0, str(self.folder))
        outer, compiled = importlib.import_module("tiny.outer"), []
        sys.path.pop(0)
        with announcing_compilation(lambda: compiled.append(True)):
            return outer.total(outer.constants.Pair(3.0, 4.0)), bool(compiled)


def forget_package():
    for name in [name for name in sys.modules if name.partition(".")[0] == "tiny"]:
        del sys.modules[name]


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(kernel_cache, "cache_roots", lambda: [tmp_path / "cache"])
    monkeypatch.setattr(kernel_cache, "_folders_in_use", list(kernel_cache._folders_in_use))
    yield tmp_path / "cache"
    forget_package()


@pytest.fixture
def package(tmp_path, cache):
    package = Package(tmp_path / "here")
    assert package.run() == (1106, True)
    return package


@pytest.mark.parametrize(
    ("module", "old", "new", "answer"),
    [
        ("constants", "SPACING = 2.0", "SPACING = 5.0", 1115),
        ("constants", "OFFSET = 100.0", "OFFSET = 200.0", 1206),
        ("constants", "[1000.0,", "[3000.0,", 3106),
        ("constants", "first: float\n    second: float", "second: float\n    first: float", 1108),
        ("inner", "SPACING * x", "SPACING + x", 1105),
    ],
)
def test_a_change_to_anything_that_a_kernel_uses_compiles_it_again(package, module, old, new, answer):
    package.edit(module, old, new)
    assert package.run() == (answer, True)
    assert package.run() == (answer, False)


def test_an_edit_to_a_module_that_no_kernel_imports_compiles_nothing(package):
    package.edit("unrelated", "UNUSED = 1", "UNUSED = 2")
    assert package.run() == (1106, False)


@pytest.mark.parametrize("upgraded", [numba, np])
def test_an_upgrade_of_numba_or_numpy_reuses_nothing(package, monkeypatch, upgraded):
    monkeypatch.setattr(upgraded, "__version__", f"{upgraded.__version__}.post1")
    assert package.run() == (1106, True)


def test_the_users_own_numba_functions_keep_their_cache_folder(cache, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "theirs"))
    Package(tmp_path / "here").run()
    assert str(tmp_path / "theirs") == numba.config.CACHE_DIR


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda code: code[:-100], lambda code: code[:200] + bytes(100) + code[300:]],
    ids=["emptied", "cut short", "overwritten"],
)
def test_a_damaged_file_is_replaced(package, cache, damage, files):
    for path in cache.rglob(files):
        path.write_bytes(damage(path.read_bytes()))
    assert package.run() == (1106, True)
    assert package.run() == (1106, False)


def test_the_second_folder_serves_if_the_first_cannot_be_written(cache, tmp_path, monkeypatch, caplog):
    cache.write_text("A file is in the way.")
    monkeypatch.setattr(kernel_cache, "cache_roots", lambda: [cache, tmp_path / "second"])
    package = Package(tmp_path / "here")
    assert [package.run(), package.run()] == [(1106, True), (1106, False)]
    assert not caplog.text


def test_with_no_writable_folder_kernels_compile_in_memory_and_say_so_once(cache, tmp_path, caplog):
    cache.write_text("A file is in the way.")
    kernel_cache._say_how_to_set_a_folder.cache_clear()
    assert Package(tmp_path / "here").run() == (1106, True)
    assert caplog.text.count("NUMBA_CACHE_DIR") == 1
