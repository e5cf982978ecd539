"""The gallery's study beyond the paper: two finite-length models and a real code, on the same draws."""

import dataclasses
from typing import NamedTuple

from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.comparisons import Curves
from secrelay_core.studies.rate_models import METHOD, RATE_MODELS
from secrelay_core.studies.study import Study, plan_study
from secrelay_core.studies.tally import GROUPS, Tally
from secrelay_core.studies.verdicts import TIE, Verdict
from secrelay_core.support.ranges import Range
from secrelay_core.wiretap.code import DEFAULT_LEAK

_SCENARIO = Scenario.from_dict({"eve": {"distance": 2.5}})
_LENGTHS = (64, 128, 256, 512, 1024, 2048, 4096)


class _Claim(NamedTuple):
    """The claim that the rate model ``lower`` stays below ``higher`` at every length."""

    statement: str
    lower: str
    higher: str


_CLAIMS = (
    _Claim("Bounding the leakage costs rate that the paper's model omits.", "leakage-model", "paper-model"),
    _Claim("The real code carries less than the paper's model.", "real-code", "paper-model"),
)


class RealCodePlot:
    """Rate against codeword length. It has the texts of a ``gallery.Plot``, and no figure in the paper."""

    name = "real-code"
    title = "Two models and a real code"
    to_see = "The shorter the codeword, the less of the paper's rate is left once the leakage is bounded."
    reading = (
        f"The two bounds are different measures. The leakage model holds δ = {_SCENARIO.leakage:g}, a total "
        f"variation distance, on each channel. The real code holds Eve's mutual information to "
        f"{100 * DEFAULT_LEAK:g} % of the message on each hop, and one of its codewords spans a hop's "
        "channels. Each model has its own allocation by local search, and the code starts from the paper's. "
        "Signalling is always complex."
    )
    log_x = True

    def study(self, draws: object, allowed_draws: Range = limits.DRAWS) -> Study:
        """The study, whose ``methods`` are the three rate models. It runs as any other study does."""
        planned = plan_study(_SCENARIO, {"codeword_length": _LENGTHS}, METHOD, draws, allowed_draws)
        return dataclasses.replace(planned, methods=tuple(RATE_MODELS))

    def verdicts(self, study: Study, tally: Tally) -> list[Verdict]:
        """Whether the curves lie in the expected order, and how far apart, from the draws so far."""
        if tally.draws < GROUPS:
            return [Verdict(claim.statement, "Too few draws to tell") for claim in _CLAIMS]
        return [_judged(claim, Curves(study, tally)) for claim in _CLAIMS]


def _judged(claim: _Claim, curves: Curves) -> Verdict:
    by_length = curves.along("method", curves.study.methods)
    pairs = [(rows[claim.lower], rows[claim.higher]) for rows in by_length]
    sums, lengths = curves.tally.sums, curves.study.values_of("codeword_length")
    shares = [
        f"{100 * sums[lower] / sums[higher]:.0f} % at m = {length}"
        for (lower, higher), length in ((pairs[0], lengths[0]), (pairs[-1], lengths[-1]))
        if sums[higher]
    ]
    found = f"{RATE_MODELS[claim.lower].label} keeps {' and '.join(shares)}." if shares else ""
    return Verdict(claim.statement, curves.outcome(curves.compare(pairs, high=1 - TIE)), found)


REAL_CODE_PLOT = RealCodePlot()
