"""A sweep continues from its own progress, to the same digits, and never from any other."""

import pytest
from pandas.testing import assert_frame_equal

from secrelay_core import InputError, Notice, Scenario, sweep
from secrelay_core.studies import batches, checkpoint

SMALL = Scenario.from_dict({"line": {"relays": 2}, "channels": 4})
STUDY = {
    "scenario": SMALL,
    "vary": {"eve.distance": [3, 10]},
    "methods": ["gale-shapley", "uniform"],
    "draws": 12,
}
JOBS = 24


class OneJobAtATime:
    """Counts the jobs that are solved, and presses Ctrl-C once ``allowed`` of them are."""

    def __init__(self, solve_batch):
        self.solve_batch, self.jobs, self.allowed = solve_batch, 0, None

    def __call__(self, runs, methods, time_limit, seconds, timed):
        if self.jobs == self.allowed:
            self.jobs, self.allowed = 0, None
            raise KeyboardInterrupt
        self.jobs += 1
        return self.solve_batch(runs, methods, time_limit, 0, timed)


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setattr(batches, "solve_batch", OneJobAtATime(batches.solve_batch))
    return batches.solve_batch


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mine.progress"


def interrupt(solver, path, after, **changes):
    solver.jobs, solver.allowed = 0, after
    with pytest.raises(KeyboardInterrupt):
        sweep(**STUDY | changes, checkpoint=path)


@pytest.mark.parametrize("per_draw", [False, True])
def test_an_interrupted_sweep_solves_only_the_rest_and_gives_the_same_digits(solver, path, per_draw):
    expected = sweep(**STUDY, per_draw=per_draw)
    interrupt(solver, path, 5, per_draw=per_draw)
    interrupt(solver, path, 9, per_draw=per_draw)
    for _ in range(2):  # the second time, nothing is left
        assert_frame_equal(sweep(**STUDY, per_draw=per_draw, checkpoint=path), expected, check_exact=True)
        assert solver.jobs == JOBS - 14


@pytest.mark.parametrize(
    "other",
    [
        {"scenario": SMALL.with_changes({"seed": 1})},
        {"scenario": SMALL.with_changes({"power": 1 + 1e-15})},
        {"vary": {"eve.distance": [10, 3]}},
        {"methods": ["uniform", "gale-shapley"]},
        {"draws": 13},
        {"per_draw": True},
    ],
)
def test_another_studys_progress_is_neither_used_nor_lost(solver, path, other):
    interrupt(solver, path, 5)
    with pytest.warns(Notice, match="another study"):
        found = sweep(**STUDY | other, checkpoint=path)
    assert solver.jobs >= JOBS
    assert_frame_equal(found, sweep(**STUDY | other), check_exact=True)
    solver.jobs = 0
    sweep(**STUDY, checkpoint=path)
    assert solver.jobs == JOBS - 5


def test_other_gains_are_another_study(path):
    one, other = ({"gains": {"alice_relay": [[gain, 1.0]], "relay_bob": [[9.0, 9.0]]}} for gain in (2.0, 3.0))
    first = sweep(Scenario.from_dict(one), {}, checkpoint=path)
    with pytest.warns(Notice, match="another study"):
        assert sweep(Scenario.from_dict(other), {}, checkpoint=path)["mean"][0] > first["mean"][0]


@pytest.mark.parametrize("version", ["secrelay_core.studies.checkpoint.SOURCE_HASH", "scipy.__version__"])
def test_another_versions_progress_is_not_used(solver, path, monkeypatch, version):
    interrupt(solver, path, 5)
    monkeypatch.setattr(version, "99")
    with pytest.warns(Notice, match="another version"):
        sweep(**STUDY, checkpoint=path)
    assert solver.jobs == JOBS


@pytest.mark.parametrize(
    "damage",
    [
        lambda saved: saved[:-20],
        lambda saved: saved.replace(b'"sums": ["', b'"sums": ["1'),
        lambda _: b"\0" * 99,
    ],
)
def test_damaged_progress_is_solved_again(solver, path, damage):
    interrupt(solver, path, 5)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.warns(Notice, match="damaged"):
        assert_frame_equal(sweep(**STUDY, checkpoint=path), sweep(**STUDY), check_exact=True)


def test_a_file_of_another_kind_is_not_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(InputError, match="not a progress file"):
        sweep(**STUDY, checkpoint=tmp_path / "thesis.tex")
    assert (tmp_path / "thesis.tex").read_text() == "mine"


def test_a_checkpoint_that_cannot_be_written_is_refused_first(solver, tmp_path):
    with pytest.raises(InputError, match=r"checkpoint: the folder .* does not exist"):
        sweep(**STUDY, checkpoint=tmp_path / "absent/mine.progress")
    assert solver.jobs == 0


def test_a_disk_that_fills_up_does_not_stop_the_study(path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(checkpoint, "write_atomically", full)
    with pytest.warns(Notice, match="No space left"):
        assert_frame_equal(sweep(**STUDY, checkpoint=path), sweep(**STUDY), check_exact=True)
