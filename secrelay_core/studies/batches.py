"""Running whole studies in batches, here or on an executor, with a bounded number in flight."""

import heapq
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait

from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.cluster import watched
from secrelay_core.studies.results import Results
from secrelay_core.studies.solving import BatchResult, solve_batch
from secrelay_core.studies.workers import (
    LocalWorkers,
    WatchedExecutor,
    WorkersLostError,
    is_loss,
    usable_cores,
)
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify
from secrelay_core.support.source_hash import SOURCE_HASH

BATCH_SECONDS = 0.25
IN_FLIGHT = 512  # batches given at a time to an executor whose size is unknown
_FIRST_BATCHES = 16  # in flight until a job's time is known, since batches are small and slow until then
WORTH_PROCESSES = 3.0  # seconds of work left, below which workers are not worth starting
RETRIES = 3  # of a batch whose worker was lost
_TIMED_SHARE = 0.15  # of WORTH_PROCESSES, worked before the time for a job is trusted
_WAKE_SECONDS = 0.25  # Windows delivers no Ctrl-C during a wait
_MOST_RUNS = 256  # in one batch


class _Dispatcher:
    """Hands out a study's unfinished jobs in batches of consecutive ones, and records what comes back."""

    def __init__(self, results: Results, time_limit: float, advance: Callable[[int], object]) -> None:
        self.results, self.time_limit, self.advance = results, time_limit, advance
        self.waiting = [(jobs.start, jobs.stop) for jobs in results.unfinished]  # a heap
        self.batch_size = 1
        self.timed_jobs, self.timed_seconds, self.warm = 0, 0.0, False
        self.losses: Counter[int] = Counter()

    def seconds_for(self, jobs: int) -> float:
        """The time that some jobs should take, or zero until enough have been timed to say."""
        known = self.timed_seconds >= _TIMED_SHARE * WORTH_PROCESSES
        return jobs * self.timed_seconds / self.timed_jobs if known else 0.0

    def take(self) -> range:
        """The jobs of the next batch."""
        jobs = range(*heapq.heappop(self.waiting))
        size = min(self.batch_size, _MOST_RUNS * self.results.study.draws)
        self.put_back(jobs[size:])
        return jobs[:size]

    def put_back(self, jobs: range) -> None:
        if jobs:
            heapq.heappush(self.waiting, (jobs.start, jobs.stop))

    def arguments(
        self, jobs: range
    ) -> tuple[list[tuple[Scenario, range]], tuple[str | OwnMethod, ...], float, float, bool]:
        """The arguments of :func:`solve_batch`, with a run of consecutive draws for each point."""
        study, runs = self.results.study, []
        while jobs:
            point, draw = divmod(jobs.start, study.draws)
            draws = range(draw, study.draws)[: len(jobs)]
            runs.append((study.points[point].scenario, draws))
            jobs = jobs[len(draws) :]
        return runs, study.solvers, self.time_limit, 2 * BATCH_SECONDS, study.measures.timed

    def record(self, jobs: range, solved: BatchResult) -> None:
        if solved.source_hash != SOURCE_HASH:
            remedy = "Install the same one everywhere, and restart the workers and this program."
            raise InputError(f"A worker runs another version of SecRelay. {remedy}")
        count = len(solved.rates)
        self.results.record(jobs.start, solved.rates, solved.cut_short, solved.solve_seconds)
        self.put_back(jobs[count:])
        self.batch_size = max(1, int(count * BATCH_SECONDS / max(solved.seconds, BATCH_SECONDS / 16)))
        if self.warm:  # the first batch also loads or compiles the kernels
            self.timed_jobs += count
            self.timed_seconds += solved.seconds
        self.warm = True
        self.advance(solved.rates.size)

    def one_batch_here(self) -> None:
        jobs = self.take()
        self.record(jobs, solve_batch(*self.arguments(jobs)))

    def finish_on(self, executor: Executor, in_flight: int) -> None:
        running: dict[Future[BatchResult], range] = {}
        try:
            while self.waiting or running:
                most = in_flight if self.seconds_for(1) else min(in_flight, _FIRST_BATCHES)
                while self.waiting and len(running) < most:
                    jobs = self.take()
                    running[self.submitted(executor, jobs)] = jobs
                done = wait(running, _WAKE_SECONDS, FIRST_COMPLETED).done
                # Results come before failures, so that a failure costs no finished batch.
                for future in sorted(done, key=lambda one: one.cancelled() or one.exception() is not None):
                    self.collect(future, running.pop(future))
                if isinstance(executor, WatchedExecutor) and (self.waiting or running):
                    executor.raise_if_lost()
        finally:
            if not isinstance(executor, LocalWorkers):  # which are killed instead
                for future in running:
                    future.cancel()

    def submitted(self, executor: Executor, jobs: range) -> Future[BatchResult]:
        """A batch's future. If the executor refuses the batch, the future holds its error."""
        try:
            return executor.submit(solve_batch, *self.arguments(jobs))
        except Exception as error:
            refused: Future[BatchResult] = Future()
            refused.set_exception(error)
            return refused

    def collect(self, future: Future[BatchResult], jobs: range) -> None:
        """Record a batch, or queue it again if its worker was lost."""
        try:
            solved = future.result()
        except Exception as error:
            if not is_loss(error):
                raise
            self.losses[jobs.start] += 1
            if self.losses[jobs.start] > RETRIES:
                problem = f"Workers were lost {RETRIES + 1} times on the same draws ({type(error).__name__})."
                own = " Or your method ends its process." if self.results.study.own else ""
                raise WorkersLostError(
                    f"{problem} They may be short of memory, or out of reach.{own}"
                ) from error
            self.put_back(jobs)
        else:
            self.record(jobs, solved)


def _can_be_sent(dispatchers: list[_Dispatcher]) -> bool:
    """Whether every function of the user's can go to a worker. If not, a notice says why."""
    try:
        for dispatcher in dispatchers:
            for method in dispatcher.results.study.own:
                method.pack()
    except InputError as error:
        notify(f"{error.message} The sweep stays on one core.")
        return False
    return True


def _finish_on_all_cores(dispatchers: list[_Dispatcher]) -> None:
    """Begin in this process, so that kernels compile once, and start workers only if much is left."""
    cores = usable_cores()
    while waiting := [dispatcher for dispatcher in dispatchers if dispatcher.waiting]:
        jobs_left = sum(stop - start for dispatcher in waiting for start, stop in dispatcher.waiting)
        if cores > 1 and waiting[0].seconds_for(jobs_left) >= WORTH_PROCESSES:
            if _can_be_sent(waiting):
                break
            cores = 1
        waiting[0].one_batch_here()
    workers = LocalWorkers(cores)
    try:
        for dispatcher in waiting:
            dispatcher.finish_on(workers, 2 * cores)
    except BaseException:
        workers.kill()
        raise


def run_in_batches(
    results: list[Results], executor: Executor | None, time_limit: float, advance: Callable[[int], object]
) -> None:
    """Do every unfinished job. ``advance`` is told how many more solves are done. The executor stays open."""
    dispatchers = [_Dispatcher(one, time_limit, advance) for one in results]
    if executor is None:
        _finish_on_all_cores(dispatchers)
    else:
        for dispatcher in dispatchers:
            dispatcher.finish_on(watched(executor), IN_FLIGHT)
