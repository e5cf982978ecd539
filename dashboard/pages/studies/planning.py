"""The study that the choices ask for, held to the page's limits."""

import functools

from dashboard.pages.studies.choices import Choices
from dashboard.pages.studies.plots import FIT_PLOTS, OWN
from dashboard.server import page_limits
from secrelay_core import InputError, Scenario
from secrelay_core.studies.gallery import SWEEP_PLOTS
from secrelay_core.studies.real_code import REAL_CODE_PLOT
from secrelay_core.studies.study import Study, plan_study
from secrelay_core.studies.values import parse_values
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_number

_PAGE_LIMITS = (page_limits.PAGE_DRAWS, page_limits.PAGE_SWEEP_POINTS)
_TARGET = Range(1e-9, 1e6)  # b/s/Hz
_PAGE_SIZES = {"line.relays": page_limits.PAGE_RELAYS, "channels": page_limits.PAGE_CHANNELS}


def _draws(typed: str) -> float:
    try:
        return typed_number(typed, page_limits.PAGE_DRAWS)
    except InputError as error:
        raise InputError(error.message, "draws") from None


def _own_study(choices: Choices, explored: Scenario) -> Study:
    if not choices.vary:
        raise InputError("choose a field for the x-axis.", "vary")
    if not choices.methods:
        raise InputError("choose at least one method.", "method")
    draws = _draws(choices.draws)
    for name, text in choices.vary:  # before the core's checks, whose messages give its own, higher limits
        for value in parse_values(text, name, page_limits.PAGE_SWEEP_POINTS):
            if name in _PAGE_SIZES:
                to_number(value, Range(1, _PAGE_SIZES[name]), name)
    study = plan_study(choices.base(explored), choices.vary, choices.methods, draws, *_PAGE_LIMITS)
    curves, most = study.row_count // len(study.values_of(study.fields[0])), page_limits.PAGE_STUDY_CURVES
    if curves > most:
        raise InputError(f"that makes {curves} curves, and the page draws up to {most}.", "vary")
    return study


@functools.lru_cache(maxsize=8)
def _planned(choices: Choices, explored: Scenario) -> Study:
    if choices.plot == OWN:
        return _own_study(choices, explored)
    if choices.plot == REAL_CODE_PLOT.name:
        return REAL_CODE_PLOT.study(_draws(choices.draws), page_limits.PAGE_DRAWS)
    plot = SWEEP_PLOTS[choices.plot]
    scenario, methods = plot.scenario(choices.signalling), plot.methods(choices.local_search)
    return plan_study(scenario, plot.vary, methods, _draws(choices.draws), *_PAGE_LIMITS)


def _with_measure(study: Study, choices: Choices) -> Study:
    """The study with the columns that its y-axis needs."""
    if choices.measured == "outage":
        if not study.fades:
            raise InputError("an outage needs fading, and this scenario has its own gains.", "measure")
        try:
            return study.measuring(outage_below=typed_number(choices.target, _TARGET))
        except InputError as error:
            raise InputError(error.message, "target") from None
    if choices.measured == "difference":
        if len(study.methods) < 2:
            remedy = "Choose another" if choices.plot == OWN else "Add local search"
            raise InputError(f"a difference needs two methods. {remedy}.", "measure")
        return study.measuring(baseline=choices.baseline_method)
    return study


def planned(choices: Choices, explored: Scenario) -> Study | None:
    """The sweep, or None for the plot of a fit. ``explored`` is the scenario on Explore.

    Raises:
        InputError: If a setting is faulty. Its field is a varied one, "vary", "method" or a control's name.
    """
    if choices.plot in FIT_PLOTS:
        return None
    plan = _planned.__wrapped__ if explored.gains else _planned  # tables of gains are too large to keep
    return _with_measure(plan(choices, explored), choices)


def fault_of(choices: Choices, explored: Scenario) -> InputError | None:
    """Why the study cannot run, if it cannot."""
    try:
        planned(choices, explored)
    except InputError as error:
        return error
    return None
