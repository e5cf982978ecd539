"""Loading the method that a command line names as ``FILE.py:FUNCTION``. Nothing else may name code."""

import importlib.util
import sys
from pathlib import Path
from types import ModuleType

from secrelay_core.allocation.own.function import OwnMethod, mark_as_users
from secrelay_core.support.errors import InputError, quoted, suggestion

_FLAG = "--method"

#: The files that have been run, so that two functions of one file share its module.
LoadedFiles = dict[Path, ModuleType]


def names_a_file(written: str) -> bool:
    """Whether an argument is meant as ``FILE.py:FUNCTION``, and not as a built-in method's name."""
    return ":" in written or written.strip().lower().endswith(".py")


def load_method(written: str, modules: LoadedFiles) -> OwnMethod:
    """Run the file, unless it is among the ``modules`` loaded so far, and take the function from it."""
    file, _, name = written.rpartition(":")
    if not file.lower().endswith(".py") or not name.isidentifier():
        raise InputError(f"must be FILE.py:FUNCTION, as in mine.py:greedy, not {quoted(written)}.", _FLAG)
    path = Path(file).expanduser().absolute()
    if not path.is_file():
        raise InputError(f"there is no file '{file}'.", _FLAG)
    if path not in modules:
        modules[path] = _run(path)
    members = vars(modules[path])
    if name not in members:
        home = modules[path].__name__
        defined = [key for key, value in members.items() if getattr(value, "__module__", "") == home]
        hint = suggestion(name, defined) if defined else "It defines none."
        raise InputError(f"'{file}' has no function '{name}'. {hint}", _FLAG)
    if not callable(members[name]):
        raise InputError(f"'{name}' in '{file}' is {quoted(members[name])}, not a function.", _FLAG)
    return OwnMethod.of(members[name], name)


def _run(path: Path) -> ModuleType:
    """Run a file as a module that can import its neighbours. Cached bytecode is never used."""
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    name = path.stem.replace(".", "_")
    while name in sys.modules or ((spec := importlib.util.find_spec(name)) and spec.origin != str(path)):
        name += "_"  # a file called random.py must not replace Python's module
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    source = path.read_bytes()
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except Exception as error:
        del sys.modules[name]
        mark_as_users(error, f"file '{path.name}' as it was loaded")
        raise
    return module
