"""What a study has found so far, when its draws finish in any order."""

import base64
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from secrelay_core.files.csv_text import to_csv
from secrelay_core.model import limits
from secrelay_core.studies.columns import headings, units_of
from secrelay_core.studies.study import Study
from secrelay_core.studies.tally import Tally, table, table_csv
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

PER_DRAW_COLUMNS = ("method", "draw", "rate")


@dataclass
class Results:
    """A study's tally, and the jobs that are left.

    A job is one draw at one point, by every method. Its number is point · draws + draw.

    ``unfinished`` lists the jobs still to do. ``rates`` is shaped (job, method), and is kept only for
    a table of single draws.
    """

    study: Study
    tally: Tally
    unfinished: list[range]
    rates: Floats | None
    consistent: bool = True  # False if Ctrl-C came in the middle of :meth:`record`

    @classmethod
    def empty(cls, study: Study, per_draw: bool = False) -> "Results":
        """The results before any job is done."""
        jobs = len(study.points) * study.draws
        if per_draw and study.measures.columns:
            problem = "gives single rates, so it cannot go with an outage, a baseline or times."
            raise InputError(f"{problem} Ask for one or the other.", "per_draw")
        if per_draw and (rows := study.row_count * study.draws) > limits.PER_DRAW_ROWS:
            problem = f"would make {rows:,} rows, and up to {limits.PER_DRAW_ROWS:,} are allowed."
            raise InputError(f"{problem} Use fewer draws, values or methods.", "per_draw")
        rates = np.zeros((jobs, len(study.methods))) if per_draw else None
        return cls(study, Tally.empty(study), [range(jobs)], rates)

    @property
    def solves_left(self) -> int:
        """The number of unfinished jobs, times the number of methods."""
        return sum(map(len, self.unfinished)) * len(self.study.methods)

    def record(self, first_job: int, rates: Floats, cut_short: int, seconds: Floats | None = None) -> None:
        """Count the rates of consecutive jobs, and any times. Both are shaped (job, method)."""
        self.consistent = False
        for job, by_method in enumerate(rates.tolist(), start=first_job):
            point, draw = divmod(job, self.study.draws)
            times = () if seconds is None else seconds[job - first_job].tolist()
            self.tally.add_point(point, draw, by_method, self.study.measures, times)
        self.tally.cut_short += cut_short
        end = first_job + len(rates)
        if self.rates is not None:
            self.rates[first_job:end] = rates
        self.unfinished = [
            rest
            for jobs in self.unfinished
            for rest in (range(jobs.start, min(jobs.stop, first_job)), range(max(jobs.start, end), jobs.stop))
            if rest
        ]
        if not self.unfinished:
            self.tally.draws = self.study.draws
        self.consistent = True

    def to_dict(self) -> dict[str, Any]:
        """JSON data with every digit."""
        packed = None if self.rates is None else base64.b64encode(self.rates.astype("<f8").tobytes()).decode()
        unfinished = [(jobs.start, jobs.stop) for jobs in self.unfinished]
        return {"tally": self.tally.to_dict(), "unfinished": unfinished, "rates": packed}

    def restore(self, data: dict[str, Any]) -> None:
        """Continue from what :meth:`to_dict` gave for the same study."""
        self.tally = Tally.from_dict(self.study, data["tally"])
        self.unfinished = [range(*ends) for ends in data["unfinished"]]
        if self.rates is not None:
            self.rates.flat[:] = np.frombuffer(base64.b64decode(data["rates"]), "<f8")

    def to_frame(self) -> "pd.DataFrame":
        """The finished table: a row for each point and method, and for each draw if their rates were kept."""
        import pandas as pd

        study, frame = self.study, pd.DataFrame(table(self.study, self.tally))
        if self.rates is not None:
            frame = frame.loc[frame.index.repeat(study.draws), [*study.fields, "method"]].reset_index(
                drop=True
            )
            by_row = self.rates.reshape(len(study.points), study.draws, -1).transpose(0, 2, 1)
            frame = frame.assign(draw=np.tile(np.arange(study.draws), study.row_count), rate=by_row.ravel())
        frame.attrs["units"] = units_of(study, map(str, frame))
        return frame

    def to_csv(self, units: bool = False) -> str:
        """The table of :meth:`to_frame` as CSV, with every digit. ``units`` adds them to the headings."""
        study = self.study
        if self.rates is None:
            return table_csv(study, self.tally, units)
        rows = (
            (*point.values, method, draw, rate)
            for point, rates in zip(study.points, np.split(self.rates, len(study.points)), strict=True)
            for method, by_draw in zip(study.methods, rates.T, strict=True)
            for draw, rate in enumerate(by_draw.tolist())
        )
        return to_csv(headings(study, (*study.fields, *PER_DRAW_COLUMNS), units), rows)
