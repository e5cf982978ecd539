"""SecRelay installed outside the checkout. Its dependencies are borrowed from this environment."""

import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from numba.core.caching import UserProvidedCacheLocator

from secrelay_core import __version__, solve
from secrelay_core.files.gains_table import read_gains
from tests.processes import ROOT, fetch, linked_paths, serving

pytestmark = pytest.mark.slow

KERNELS = "secrelay_core/__pycache__/secrelay-kernels"
SHIPPED = {"secrelay_core": "secrelay_core", "dashboard": "dashboard", "assets": "dashboard/assets"}


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def built_wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the files as they are now, committed or not."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for name in SHIPPED:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", ".gitignore", "README.md"):
        if (ROOT / name).exists():
            shutil.copy(ROOT / name, folder)
    author = ("-c", "user.name=Test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), (*author, "commit", "-m", "Test")):
        run("git", *arguments, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.fixture(scope="module", params=[built_wheel, git_url])
def installed(request, tmp_path_factory):
    target, source = tmp_path_factory.mktemp("installed"), request.param(tmp_path_factory.mktemp("source"))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--target", target)
    run(sys.executable, "-m", "pip", "install", *options, source)
    lend_compiled_kernels(target)
    return target


def lend_compiled_kernels(target):
    """Spare a second compilation. Numba uses a copy only if the installed source is the same."""
    folder_for = UserProvidedCacheLocator.get_suitable_cache_subpath
    sources = (path.relative_to(ROOT) for path in ROOT.glob("secrelay_core/**/__init__.py"))
    for source in sources:
        for kernels in (ROOT / KERNELS).glob(f"*/{folder_for(ROOT / source)}"):
            shutil.copytree(kernels, target / KERNELS / kernels.parent.name / folder_for(target / source))


def command(installed, name):
    folder = next(path for path in (installed / "bin", installed / "Scripts") if path.exists())
    return folder / (name + (sysconfig.get_config_var("EXE") or ""))


def outside(installed):
    """Options for a process in which the installed copy comes before the checkout."""
    return {"cwd": installed.parent, "env": {**os.environ, "PYTHONPATH": str(installed)}}


def test_every_file_is_shipped(installed):
    for source, place in SHIPPED.items():
        for path in (ROOT / source).rglob("[!.]*"):
            if path.is_file() and "__pycache__" not in path.parts and not path.name.endswith(".d.ts"):
                assert Path(installed, place, path.relative_to(ROOT / source)).is_file()
    assert not (installed / "tests").exists()


def test_the_metadata_has_the_version_and_the_readme(installed):
    [metadata] = (found.metadata for found in importlib.metadata.distributions(path=[str(installed)]))
    assert (metadata["Version"], metadata["Description-Content-Type"]) == (__version__, "text/markdown")
    assert metadata.json["description"].startswith("# SecRelay")


def test_secrelay_solves(installed):
    gains = ROOT / "examples/gains.csv"
    printed = run(command(installed, "secrelay"), "solve", "--gains", gains, "--json", **outside(installed))
    assert json.loads(printed)["rate"] == pytest.approx(solve(read_gains(gains)).rate)


def test_the_dashboard_serves_its_own_assets(installed):
    (installed / "dashboard/assets/mark.txt").write_text("installed")
    start = [command(installed, "secrelay-dashboard"), "--port", "0", "--no-browser"]
    with serving(start, **outside(installed)) as (_, address):
        assert fetch(f"{address}/assets/mark.txt") == "installed"
        paths = linked_paths(fetch(address))
        assert any("/main.mjs" in path for path in paths)
        assert not any(fetch(address + path).startswith("<!DOCTYPE") for path in paths)
