from concurrent.futures import BrokenExecutor, Executor, Future

import pytest
from pandas.testing import assert_frame_equal

from secrelay_core import InputError, Scenario, sweep

STUDY = (Scenario.from_dict({"line": {"relays": 2}, "channels": 4}), {"eve.distance": [3, 10]}, "uniform", 10)


class Unreliable(Executor):
    """Runs each batch at once, except those whose number ``loses`` picks."""

    def __init__(self, loses, alter=lambda solved: solved):
        self.loses, self.alter, self.batches = loses, alter, 0

    def submit(self, function, /, *arguments):
        self.batches += 1
        future = Future()
        if self.loses(self.batches):
            future.set_exception(BrokenExecutor())
        else:
            future.set_result(self.alter(function(*arguments)))
        return future


def test_lost_batches_are_solved_again():
    found = sweep(*STUDY, executor=Unreliable(lambda batch: batch % 3 == 0))
    assert_frame_equal(found, sweep(*STUDY), check_exact=True)


def test_workers_that_keep_dying_end_the_sweep_and_the_finished_batches_are_kept(tmp_path):
    with pytest.raises(BrokenExecutor, match="lost 4 times"):
        sweep(*STUDY, executor=Unreliable(lambda batch: batch > 7), checkpoint=tmp_path / "kept")
    sound = Unreliable(lambda _: False)
    assert_frame_equal(
        sweep(*STUDY, executor=sound, checkpoint=tmp_path / "kept"), sweep(*STUDY), check_exact=True
    )
    assert sound.batches == 20 - 7


@pytest.mark.slow
def test_a_dask_client_that_closes_while_batches_wait_ends_the_sweep(monkeypatch):
    distributed = pytest.importorskip("distributed", reason="needs the 'dask' extra")
    on_loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.Client(n_workers=0, processes=False, set_as_default=False, **on_loopback) as client:
        executor = client.get_executor()
        # Batches that are submitted while the client tries to reconnect stay pending like these.
        monkeypatch.setattr(executor, "submit", lambda *_: Future())
    with pytest.raises(BrokenExecutor, match="scheduler was lost"):
        sweep(*STUDY, executor=executor)


def test_rates_from_another_version_are_refused():
    with pytest.raises(InputError, match="another version"):
        sweep(*STUDY, executor=Unreliable(lambda _: False, lambda solved: solved._replace(source_hash="old")))
