"""A function's identity changes with anything that could change its answers, and with little else."""

import os
import subprocess
import sys
import types

import pytest

from secrelay_core import Notice, Scenario, sweep
from secrelay_core.allocation.own.identity import Unknowable, identity_of
from tests.processes import ROOT

IMPORTS = "import dataclasses, enum, functools, numba, numpy as np\n"
# Each defines `mine`, and has one KNOB.
SOURCES = {
    "constant": "def mine(p): return KNOB",
    "default": "def mine(p, k=KNOB): return k",
    "keyword default": "def mine(p, *, k=KNOB): return k",
    "closure": "mine = (lambda k: lambda p: k)(KNOB)",
    "global": "K = KNOB\ndef mine(p): return [K for _ in p]",
    "large array": "W = np.zeros(9999); W[5000] = KNOB\ndef mine(p): return np.sum(W)",
    "set": "S = {'a', 'b', 'c', KNOB}\ndef mine(p): return p in S or p in {'x', 'y', 'z'}",
    "helper": "K = {'k': [KNOB]}\ndef a(): return b()\ndef b(): return K or a()\ndef mine(p): return a()",
    "attribute": "def mine(p): return mine.k\nmine.k = KNOB",
    "partial": "mine = functools.partial(lambda p, k: k, k=KNOB)",
    "object": "class M:\n def __call__(s, p): return s.k\nmine = M(); mine.k = KNOB",
    "base class": "class B:\n @property\n def k(s): return KNOB\n"
    "class M(B):\n def f(s, p): return s.k\nmine = M().f",
    "dataclass": "@dataclasses.dataclass\nclass M:\n k: int\n def __call__(s, p): return s.k\nmine = M(KNOB)",
    "enum": "class E(enum.Enum):\n A = KNOB\ndef mine(p): return E.A",
    "memoised": "@functools.cache\ndef h(): return KNOB\ndef mine(p): return h()",
    "compiled": "@numba.njit\ndef h(): return KNOB\ndef mine(p): return h()",
    "vectorised": "h = np.vectorize(lambda x: KNOB)\ndef mine(p): return h(p)",
    "generator": "R = np.random.default_rng(KNOB)\ndef mine(p): return R.random()",
    "library function": "f = [0, np.sin, np.cos][KNOB]\ndef mine(p):\n import scipy.special\n return f(p)",
    "log": "def mine(p):\n with open('log', 'a') as log: log.write('KNOB')",
}


def defined(source, file="cell", **names):
    namespace = {"__name__": "__main__", **names}
    exec(compile(IMPORTS + source, file, "exec"), namespace)
    return namespace["mine"]


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_it_follows_what_the_function_depends_on(source):
    first, second = (identity_of(defined(source.replace("KNOB", knob))) for knob in "12")
    again = defined("# A remark.\nunrelated = gain = 5\n" + source.replace("KNOB", "1"), "another cell")
    assert second != first == identity_of(again)


def identities():
    return [identity_of(defined(source.replace("KNOB", "1"))) for source in SOURCES.values()]


@pytest.mark.slow
def test_it_is_the_same_in_another_process():
    program = f"from {__name__} import identities; print(identities())"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.stdout.strip() == str(identities())


def test_it_follows_the_users_own_module():
    def with_helper(knob):
        helpers = types.ModuleType("helpers")
        exec(f"def best(): return {knob}", vars(helpers))
        return identity_of(defined("def mine(p): return helpers.best()", helpers=helpers))

    assert with_helper(1) == with_helper(1) != with_helper(2)


@pytest.mark.parametrize(
    "source",
    [
        "def mine(p): return np.load('weights.npy')",
        "def mine(p): return list(open('weights.txt'))",
        "import os\ndef mine(p): return os.environ['K']",
        "def mine(p): return globals()['K']",
        "def mine(p):\n from tests import processes",
        "import threading\nL = threading.Lock()\ndef mine(p): return L",
        "h = np.frompyfunc(lambda x: 1, 1, 1)\ndef mine(p): return h(p)",
    ],
)
def test_what_cannot_be_followed_is_admitted(source):
    with pytest.raises(Unknowable):
        identity_of(defined(source))


def test_a_checkpoint_is_used_until_the_function_changes(tmp_path):
    source = "K = {}\ndef mine(p):\n print('called')\n return np.full((2, 16), K), None"

    def run(function):
        return sweep(Scenario(), methods=function, draws=2, checkpoint=tmp_path / "mine.progress")["mean"][0]

    first = run(defined(source.format(0)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("secrelay_core.studies.batches.solve_batch", None)
        assert run(defined(source.format(0))) == first
    with pytest.warns(Notice, match="another version of a method"):
        assert run(defined(source.format(1))) != first
    saved = (tmp_path / "mine.progress").read_bytes()
    with pytest.warns(Notice, match="a change to 'mine' could go unseen: it uses 'eval'"):
        assert run(defined(source.format(0).replace("K)", "eval('K'))"))) == first
    assert (tmp_path / "mine.progress").read_bytes() == saved
