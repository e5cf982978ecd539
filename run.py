#!/usr/bin/env python3
"""Set SecRelay up in .venv, and run it.

python3 run.py [--host ...] [--port ...]   open the dashboard
python3 run.py solve|sweep|figures ...     run a secrelay command (also: send, plan, report, lessons)
python3 run.py --version                   print the version
python3 run.py test [--quick] ...          run the tests; further arguments go to pytest
python3 run.py benchmark NAME ...          run benchmarks/NAME.py
python3 run.py python ...                  run Python with SecRelay and the development tools
"""
# Python 3.6 must get as far as the message that it is too old.
# ruff: noqa: UP036

import hashlib
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
NEEDS_ANOTHER_PYTHON = VENV / "needs-another-python"  # so that the next start makes .venv again
NO_WHEEL = re.compile(r"No matching distribution found for ([\w.=-]+)")
NO_NETWORK = re.compile(r"Retrying|Could not fetch|ConnectionError|SSLError|timed out")
# The files keep their order, so that the long browser tests come first and short ones even out the end.
PARALLEL_TESTS = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]


def step(command: "list[str]", failure: str) -> None:
    """Run a step of the set-up, keeping standard output free for results."""
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(failure)


def venv_works() -> bool:
    """False if .venv is missing or half made, or if the Python that made it has gone or will not do."""
    if NEEDS_ANOTHER_PYTHON.exists():
        return False
    probe = [PYTHON, "-I", "-c", "import sys, pip; sys.exit(sys.version_info < (3, 11))"]
    try:
        return subprocess.call(probe, stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def why_pip_failed(said: str) -> str:
    """Explain pip's errors. Without a network it also reports that it finds no distribution."""
    missing = NO_WHEEL.search(said)
    if NO_NETWORK.search(said):
        return "The package index could not be reached (see above). Check the network, then run this again."
    if not missing:
        return "The installation failed (see above). Remove the cause, then run this again."
    NEEDS_ANOTHER_PYTHON.touch()
    other_python = "py -3.13" if os.name == "nt" else "python3.13"
    version = subprocess.check_output([PYTHON, "--version"], encoding="ascii").strip()
    return (
        f"The package index has no wheel (ready-built package) of {missing[1]} for {version} on "
        f"{platform.system()} {platform.machine()}.\n"
        "A standard 64-bit Python 3.13 works on recent Windows, macOS and Linux (glibc), Intel or Arm. "
        f"Get it from https://www.python.org and run: {other_python} run.py"
    )


def install(requirements: str) -> None:
    """Install pinned requirements, unless a finished install of the same is on record."""
    wanted = (ROOT / requirements).read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest, record = hashlib.sha256(wanted).hexdigest(), VENV / f"installed-{requirements}"
    if record.exists() and record.read_text() == digest:
        return
    print(f"Installing {requirements} into .venv. This takes a minute or two, once.", file=sys.stderr)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"]
    pip.append("--no-compile")  # Python compiles what it imports, which is a small part of what is installed
    # An editable install gives an activated .venv the two commands; this script does not rely on it. Its
    # .pth file is read in the system's code page, where other letters than ASCII can stop Python starting.
    editable = ["--editable", "."] if str(ROOT).isascii() else []
    command = [*pip, "--requirement", requirements, *editable]
    done = subprocess.run(command, cwd=ROOT, stdout=sys.stderr, stderr=subprocess.PIPE, errors="replace")
    sys.stderr.write(done.stderr)
    if done.returncode:
        sys.exit(why_pip_failed(done.stderr))
    record.write_text(digest)


def set_up(with_tools: bool) -> None:
    """Bring .venv up to date."""
    if not venv_works():
        failure = "Could not make .venv. On Debian or Ubuntu, first run: sudo apt install python3-venv"
        step([sys.executable, "-m", "venv", "--clear", str(VENV)], failure)
    install("requirements-dev.txt" if with_tools else "requirements.txt")


def python_arguments(arguments: "list[str]") -> "list[str]":
    """What the Python in .venv is asked to do."""
    word, rest = (arguments[0], arguments[1:]) if arguments else ("-", [])
    if word == "test":
        return ["-m", "pytest", *PARALLEL_TESTS, *rest]
    if word == "python":
        return rest
    if word == "benchmark":
        names = sorted(
            path.stem for path in ROOT.glob("benchmarks/*.py") if "__main__" in path.read_text("utf-8")
        )
        if not rest or rest[0] not in names:
            sys.exit(f"Name a benchmark: {', '.join(names)}.")
        return ["-m", f"benchmarks.{rest[0]}", *rest[1:]]
    return ["-P", "-m", "dashboard.cli.serve" if word.startswith("-") else "dashboard.cli", *arguments]


def main(arguments: "list[str]") -> int:
    """Set up, then hand over to the Python in .venv."""
    if sys.version_info < (3, 11):
        found = sys.version.split()[0]
        sys.exit(f"SecRelay needs Python 3.11 or later, and this is {found}. See https://www.python.org")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    command = [PYTHON, *python_arguments(arguments)]
    set_up(with_tools=arguments[:1] in (["test"], ["benchmark"], ["python"]))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        step([PYTHON, "-m", "dashboard.warm_up"], "The kernels did not compile (see above).")
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that signals reach the program itself
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
