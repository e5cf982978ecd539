"""The secrecy rate over fading draws, as fields of a scenario vary."""

import os
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT
from secrelay_core.allocation.methods import DEFAULT_METHOD, MethodChoice
from secrelay_core.files.paths import file_path
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.batches import run_in_batches
from secrelay_core.studies.checkpoint import Checkpoint
from secrelay_core.studies.results import Results
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.study_notices import band_notices, setting_notices, time_limit_notices
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import scalar, to_number

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_DRAWS = 200


def sweep(
    scenario: Scenario,
    vary: Mapping[str, Iterable[object]] | None = None,
    methods: Iterable[MethodChoice] | MethodChoice = DEFAULT_METHOD,
    draws: int = DEFAULT_DRAWS,
    *,
    executor: Executor | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: bool = False,
    per_draw: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    outage_below: float | None = None,
    baseline: MethodChoice | None = None,
    timed: bool = False,
) -> "pd.DataFrame":
    """Average the end-to-end secrecy rate over fading draws, while fields of a scenario vary.

    Every combination of the values in ``vary`` is a point. At each point, each method solves fading
    draws 0 to n − 1 of the scenario's seed. From their rates R_i come the mean and its 95 % confidence
    band,

        mean = Σ R_i / n,    band = mean ± t · s / √n,

    where s is the rates' sample standard deviation and t is the 0.975 quantile of Student's
    distribution with n − 1 degrees of freedom. The band is cut off at zero. All rows share their draws,
    and no digit depends on how the work is shared out or on whether it was interrupted.

    Args:
        scenario: The values of all fields that do not vary. If it has its own gains there is no fading,
            and each point is solved once.
        vary: Dotted field names with their values, in each field's own unit, such as
            ``{"eve.distance": [2, 5, 10]}``. Without it there is one point.
        methods: One method or several, each a name or a function of a :class:`Problem`, as for
            :func:`solve`. A function whose name is already taken gets a number, as in ``mine #2``.
        draws: n, the number of fading draws at each point.
        executor: A ``concurrent.futures.Executor`` to run on, which is left open. By default a long
            sweep uses all cores of this machine.
        time_limit: Seconds for each solve of ``optimal``.
        progress: Whether to draw a progress bar on standard error.
        per_draw: Whether to return each draw's rate in place of the means.
        checkpoint: A file in which progress is saved every few seconds. The same call continues from
            it, and returns at once if the sweep had finished. It is not used once a function has changed.
        outage_below: A target rate in b/s/Hz. It adds ``outage``, the share of draws whose rate is below
            the target, with its Clopper–Pearson 95 % interval from ``outage_low`` to ``outage_high``.
        baseline: One of ``methods``. It adds ``difference``, the mean of each row's rate less the
            baseline's in the same draw, with its 95 % band from ``difference_low`` to ``difference_high``.
        timed: Whether to add ``seconds``, the mean time of one solve. Each method then solves each draw
            by itself, so the sweep is slower.

    Returns:
        A table with a column for each varied field, then ``method``, ``mean``, ``ci_low``, ``ci_high``
        and ``draws``. With ``per_draw`` the varied fields are followed by ``method``, ``draw`` and
        ``rate``. Rates are in b/s/Hz, and ``attrs["units"]`` has each column's unit.

    Raises:
        InputError: If an argument or any point is not allowed. This is found before anything is solved.
            Also if your own method's answer breaks a rule.
        concurrent.futures.BrokenExecutor: If workers are lost, and trying again does not help.

    Warns:
        Notice: If too few draws are non-zero to trust a band, or if θ < 1 meets infinite length.
        RuntimeWarning: If ``optimal`` reached its time limit.

    Examples:
        >>> scenario = Scenario.from_dict({})
        >>> means = sweep(scenario, {"eve.distance": [2, 10]}, draws=20)
        >>> means[["eve.distance", "mean", "ci_low", "ci_high"]].round(1)
           eve.distance  mean  ci_low  ci_high
        0           2.0   5.0     4.7      5.3
        1          10.0   7.0     6.7      7.3
        >>> table = sweep(scenario, {"eve.distance": [2, 10]}, draws=20, outage_below=4.5)
        >>> table[["outage", "outage_low", "outage_high"]].round(2)
           outage  outage_low  outage_high
        0     0.2        0.06         0.44
        1     0.0        0.00         0.17
    """
    if not isinstance(vary, Mapping | None):
        raise InputError(f"must be like {{'eve.distance': [2, 10]}}, not {quoted(vary)}.", "vary")
    if not isinstance(executor, Executor | None):
        hint = "For a Dask client, pass client.get_executor()."
        raise InputError(f"must be a concurrent.futures.Executor, not {quoted(executor)}. {hint}", "executor")
    if scalar(per_draw) not in (True, False):
        raise InputError(f"must be True or False, not {quoted(per_draw)}.", "per_draw")
    seconds = to_number(time_limit, limits.TIME_LIMIT, "time_limit")
    study = plan_study(scenario, vary or {}, methods, draws).measuring(outage_below, baseline, timed)
    results = Results.empty(study, per_draw)
    saved = (
        None if checkpoint is None else Checkpoint(file_path(checkpoint, "checkpoint"), [results], seconds)
    )
    for notice in setting_notices(study):
        notify(notice)
    run_studies([results], executor, seconds, progress, saved)
    for notice in [] if per_draw else band_notices(study, results.tally):
        notify(notice)
    for warning in time_limit_notices(results.tally):
        warnings.warn(warning, RuntimeWarning, stacklevel=2)
    return results.to_frame()


def run_studies(
    results: list[Results],
    executor: Executor | None,
    time_limit: float,
    progress: bool,
    checkpoint: Checkpoint | None = None,
) -> None:
    """Finish studies one after another under one progress bar, saving as they go and however they end."""
    from tqdm import tqdm

    solves = sum(one.study.draws * one.study.row_count for one in results)
    done = solves - sum(one.solves_left for one in results)
    with tqdm(
        total=solves, initial=done, unit=" solves", disable=not progress, mininterval=0.5, smoothing=0.05
    ) as bar:

        def advance(count: int) -> None:
            if checkpoint:
                checkpoint.note_progress()
            bar.update(count)

        try:
            run_in_batches(results, executor, time_limit, advance)
        finally:
            if checkpoint:
                checkpoint.save()
