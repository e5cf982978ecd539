"""A hash of all that decides what a user's function returns, so that a checkpoint can tell if it changed.

It follows the function's code, defaults, closure and the globals that it reads, through helper functions,
classes, objects and the user's own modules. An installed library counts by its name and its files. File
names, line numbers and comments do not count, so running a notebook's cell again changes nothing.
"""

import copyreg
import dis
import functools
import hashlib
import importlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any

from numba.extending import is_jitted

from secrelay_core.allocation.own.libraries import is_library, library_stamp
from secrelay_core.allocation.own.packing import MEMOISED

# Code that uses one of these names can depend on something that its variables do not show.
_READS_ELSEWHERE = frozenset(
    [
        "eval",
        "exec",
        "globals",
        "__import__",
        "import_module",
        "modules",
        "run_path",
        "environ",
        "getenv",
        "argv",
        "input",
        "open",
        "load",
        "loadmat",
        "loadtxt",
        "genfromtxt",
        "fromfile",
        "memmap",
        "read",
        "readline",
        "readlines",
        "Popen",
        "check_output",
        "subprocess",
        "CDLL",
    ]
)
_WRITING_MODES = ("a", "w", "ab", "wb")
# Python's own entries in a class or a module, which say where it was defined or are filled in on first use.
_BOOKKEEPING = frozenset(
    [
        "__dict__",
        "__weakref__",
        "__module__",
        "__firstlineno__",
        "__slotnames__",
        "_abc_impl",
        "__annotations__",
        "__annotate_func__",
        "__annotations_cache__",
        "__builtins__",
        "__spec__",
        "__loader__",
        "__file__",
        "__cached__",
        "__path__",
        "__warningregistry__",
    ]
)
_PLAIN = (type(None), type(...), type(NotImplemented), bool, int, float, complex, str)


class Unknowable(Exception):
    """A change in the function could go unseen. The message says why, as in "it uses 'open'"."""


def identity_of(function: object) -> str:
    """The hash. Raises :class:`Unknowable` if some of what the function depends on cannot be followed."""
    try:
        return hashlib.sha256(sys.version.encode() + _Hasher().digest(function)).hexdigest()
    except Unknowable:
        raise
    except Exception as error:  # any object may be met, and may refuse in any way to give its contents
        raise Unknowable(f"it holds something that cannot be compared ({error})") from error


class _Hasher:
    def __init__(self) -> None:
        self._seen: dict[int, tuple[int, object]] = {}  # each object is kept, so that its id is not reused

    def digest(self, value: Any) -> bytes:
        kind = type(value)
        if kind in _PLAIN:
            content = ascii(value).encode()
        elif kind in (bytes, bytearray):
            content = value
        elif kind is tuple:
            content = b"".join(map(self.digest, value))
        elif kind in (set, frozenset):
            content = b"".join(sorted(map(self.digest, value)))
        elif id(value) in self._seen:
            content = b"again %d" % self._seen[id(value)][0]
        else:
            self._seen[id(value)] = len(self._seen), value
            content = self.digest(_parts(value))
        return hashlib.sha256(kind.__name__.encode() + b" " + content).digest()


def _parts(value: Any) -> tuple[object, ...]:
    """The things that an object is made of."""
    if type(value) is list:
        return tuple(value)
    if type(value) in (dict, MappingProxyType):
        return tuple(value.items())
    if isinstance(value, CodeType):
        names = (value.co_names, value.co_varnames, value.co_freevars, value.co_cellvars)
        arguments = (value.co_argcount, value.co_posonlyargcount, value.co_kwonlyargcount, value.co_flags)
        return value.co_code, value.co_consts, value.co_exceptiontable, names, arguments
    if isinstance(value, ModuleType):
        return _in_library(value.__name__, "") if is_library(value.__name__) else _members(value)
    if isinstance(value, type):
        if is_library(value.__module__) and "<locals>" not in value.__qualname__:
            return _in_library(value.__module__, value.__qualname__)
        return value.__name__, type(value), value.__bases__, _members(value)
    if callable(value) and _is_published(value):
        return _in_library(value.__module__, value.__qualname__)
    return _function_parts(value) if isinstance(value, FunctionType) else _object_parts(value)


def _in_library(module: str, name: str) -> tuple[str, ...]:
    return module, name, library_stamp(module.partition(".")[0])


def _is_published(value: Any) -> bool:
    """Whether a library offers this very object under the object's own name."""
    module, name = getattr(value, "__module__", None), getattr(value, "__qualname__", None)
    if not (isinstance(module, str) and isinstance(name, str) and is_library(module)):
        return False
    found = functools.reduce(
        lambda owner, part: getattr(owner, part, None), name.split("."), sys.modules.get(module)
    )
    return found is value


def _members(owner: Any) -> tuple[object, ...]:
    return tuple(entry for entry in vars(owner).items() if entry[0] not in _BOOKKEEPING)


def _function_parts(function: FunctionType) -> tuple[object, ...]:
    closure = tuple(cell.cell_contents for cell in function.__closure__ or ())
    own = (function.__code__, function.__defaults__, function.__kwdefaults__, closure, vars(function))
    if is_library(home := function.__globals__.get("__name__")):  # a library's wrapper around other code
        return *own, _in_library(str(home), "")
    return *own, *_used_by(function.__code__, function.__globals__)


def _used_by(code: CodeType, namespace: dict[str, Any]) -> Iterator[object]:
    """The globals that some code reads and the modules that it imports, with those of the code inside it."""
    only_writes = any(isinstance(constant, str) and constant in _WRITING_MODES for constant in code.co_consts)
    for name in code.co_names:
        if (name in _READS_ELSEWHERE or name.startswith("read_")) and not (name == "open" and only_writes):
            raise Unknowable(f"it uses '{name}', which may read something outside it")
    for step in dis.get_instructions(code):
        if (
            step.opname in ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
            and step.argval in namespace
        ):
            yield step.argval, namespace[step.argval]
        elif step.opname == "IMPORT_NAME":
            yield _imported_library(step.argval, namespace)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _used_by(constant, namespace)


def _imported_library(name: str, namespace: dict[str, Any]) -> ModuleType:
    """The library that a function imports as it runs. A worker would read a user's module from its file."""
    is_sibling = f"{namespace.get('__package__')}.{name}" in sys.modules
    if name and not is_sibling and is_library((module := importlib.import_module(name)).__name__):
        return module
    raise Unknowable(f"it imports '{name or '.'}' inside a function, and not at the top of its file")


def _object_parts(value: Any) -> tuple[object, ...]:
    """The function inside a wrapper, or else what pickling would save of the object."""
    if isinstance(value, MethodType):
        return value.__func__, value.__self__
    if isinstance(value, staticmethod | classmethod | MEMOISED):
        return (value.__wrapped__,)
    if isinstance(value, property):
        return value.fget, value.fset
    if isinstance(value, functools.cached_property):
        return (value.func,)
    if is_jitted(value):
        return value.py_func, value.targetoptions
    reducer = copyreg.dispatch_table.get(type(value))
    saved: Any = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(saved, str):  # the name of a global
        module = getattr(value, "__module__", None) or type(value).__module__
        if not (is_library(module) and getattr(sys.modules[module], saved, None) is value):
            raise Unknowable(f"it uses '{saved}', whose code cannot be read")
        return _in_library(module, saved)
    return type(value), *(tuple(part) if isinstance(part, Iterator) else part for part in saved)
