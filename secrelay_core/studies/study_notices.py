"""What a user should be told about a study and its result, in plain sentences."""

from secrelay_core.propagation.notices import scenario_notices
from secrelay_core.studies.study import Study
from secrelay_core.studies.tally import Tally


def notices(study: Study, tally: Tally, banded: bool = True) -> list[str]:
    """What a user should know about this result, in plain sentences. ``banded`` says whether bands show."""
    found = []
    if not study.fades:
        found.append("The scenario has its own gains, so there is no fading: each point was solved once.")
    if tally.draws and not any(tally.sums):
        where = " in these draws" if study.fades else ""
        found.append(f"Every rate is zero: no relay can carry a secret on both hops{where}, at any value.")
    if banded:
        found += band_notices(study, tally)
    return [*found, *setting_notices(study), *time_limit_notices(tally)]


def band_notices(study: Study, tally: Tally) -> list[str]:
    """A sentence if some bands rest on too few non-zero draws. With no power, zero is certain."""
    points = (
        study.points[row // len(study.methods)] for row in range(study.row_count) if tally.mostly_zero(row)
    )
    doubtful = [point for point in points if min(point.scenario.power) > 0]
    if tally.draws < 2 or not doubtful:
        return []
    first = ", ".join(
        f"{name} = {value if isinstance(value, str) else format(value, 'g')}"
        for name, value in zip(study.fields, doubtful[0].values, strict=True)
    )
    where = f" for {len(doubtful):,} of the {study.row_count:,} means (the first at {first})" if first else ""
    return [
        f"Too few draws have a non-zero rate to trust the 95 % band{where}. The true mean may lie above "
        "the band, even above one of [0, 0]. Use more draws."
    ]


def setting_notices(study: Study) -> list[str]:
    """The notices that are known before anything is solved."""
    return [*scenario_notices(study.points[-1].scenario), *_length_notices(study)]


def _length_notices(study: Study) -> list[str]:
    """A sentence if θ < 1 is asked for at infinite length, where it does not apply."""
    scenarios = (point.scenario for point in study.points)
    if not any(scenario.codeword_length is None and scenario.equivocation < 1 for scenario in scenarios):
        return []
    return [
        "The required equivocation θ < 1 applies to finite codewords only. At infinite length the rate is "
        "that for full secrecy (θ = 1), so it can be lower than with a finite codeword."
    ]


def time_limit_notices(tally: Tally) -> list[str]:
    """A sentence if ``optimal`` ran out of time."""
    if not tally.cut_short:
        return []
    return [
        f"'optimal' reached its time limit in {tally.cut_short:,} of its solves. They count with the "
        "best rate found, so its rates may be a little low and may differ from run to run."
    ]
