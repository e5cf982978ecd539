"""What the Studies page shows of a result: the plot, its words, its verdicts, and how far it has come."""

import re
from typing import Literal, NamedTuple

from dash import html

from dashboard.components.basics import Props, attributes, icon_of
from dashboard.components.glossary import with_terms
from dashboard.components.graphs import styled
from dashboard.figures.study import study_figure
from dashboard.figures.study_fits import fit_figure
from dashboard.figures.study_parameters import Parameter, fit_parameters, fixed_parameters
from dashboard.figures.theme import Figure
from dashboard.pages.studies.choices import Choices
from dashboard.pages.studies.plots import FIT_PLOTS, OWN, WORDS
from secrelay_core.allocation.methods import METHODS, PROVING_METHOD
from secrelay_core.studies.fields import FIELDS
from secrelay_core.studies.fit_plots import fit_table
from secrelay_core.studies.gallery import GALLERY, SWEEP_PLOTS
from secrelay_core.studies.real_code import REAL_CODE_PLOT
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study_notices import notices
from secrelay_core.studies.verdicts import Verdict, fit_verdicts, sweep_verdicts

Stage = Literal["running", "cancelled", "done", "refused"]


class Result(NamedTuple):
    """A plot and what is said of it, all from the same draws."""

    figure: Figure
    verdicts: list[Verdict]
    notices: list[str]


def _fit_result(choices: Choices) -> Result:
    plot = FIT_PLOTS[choices.plot]
    curves = fit_table(plot, choices.signalling)
    return Result(fit_figure(plot, curves, choices.signalling), fit_verdicts(choices.plot, curves), [])


def result_of(choices: Choices, progress: Progress | None) -> Result:
    """The chosen sweep from its draws so far, or the chosen fit, which has no ``progress``."""
    if progress is None:
        return _fit_result(choices)
    study, tally = progress.study, progress.tally
    if choices.plot == REAL_CODE_PLOT.name:
        log_x, verdicts = REAL_CODE_PLOT.log_x, REAL_CODE_PLOT.verdicts(study, tally)
    else:
        log_x = choices.log if choices.plot == OWN else SWEEP_PLOTS[choices.plot].log_x
        verdicts = sweep_verdicts(choices.plot, study, tally) if choices.measured == "mean" else []
    figure = study_figure(study, progress.rows(), log_x, choices.relative)
    found = notices(study, tally, banded=choices.measured != "outage" and _has_bands(choices))
    return Result(figure, verdicts, list(map(_in_page_words, found)))


def _has_bands(choices: Choices) -> bool:
    return not (choices.relative and choices.measured == "mean")


def _in_page_words(notice: str) -> str:
    """A notice with labels in place of names such as ``eve.distance`` and ``'optimal'``."""

    def setting(match: re.Match[str]) -> str:
        field = FIELDS.get(match[1])
        return f"{field.label} = {field.choices.get(match[2], match[2])}" if field else match[0]

    labelled = re.sub(r"([\w.]+) = ([^,) ]+)", setting, notice)
    return labelled.replace(f"'{PROVING_METHOD}'", METHODS[PROVING_METHOD].label)


def _verdict_item(verdict: Verdict) -> html.Li:
    outcome = html.B(f"{verdict.verdict}.", **attributes(data_verdict=verdict.verdict))
    return html.Li([verdict.statement, html.P([outcome, f" {verdict.found}"], className="caption")])


def result_props(result: Result, look: object) -> Props:
    """The properties that change as draws come in."""
    return {
        "study-graph": {"figure": styled(result.figure, look)},
        "study-claims": {"hidden": not result.verdicts},
        "study-verdicts": {"children": list(map(_verdict_item, result.verdicts))},
        "study-notices": {"children": " ".join(result.notices)},
    }


def _parameter_item(parameter: Parameter) -> html.Li:
    base, subscript, rest = parameter
    return html.Li([base, html.Sub(subscript), rest] if subscript else base + rest)


def words_props(choices: Choices, progress: Progress | None) -> Props:
    """The properties that describe a plot, whatever its draws. A fit has no ``progress``."""
    words = WORDS[choices.plot]
    parameters = (
        fixed_parameters(progress.study)
        if progress
        else fit_parameters(FIT_PLOTS[choices.plot], choices.signalling)
    )
    return {
        "study-title": {"children": words.title},
        "study-graph-frame": {"data-title": words.title, "data-name": choices.file_stem},
        "study-to-see": {"children": with_terms(words.to_see, "to-see")},
        "study-reading": {"children": with_terms(words.reading, "reading")},
        "study-parameters": {"children": list(map(_parameter_item, parameters))},
        "claims-title": {"children": "What the paper says" if choices.plot in GALLERY else "What we expect"},
    }


def _status(progress: Progress, banded: bool) -> str:
    done, wanted = progress.tally.draws, progress.study.draws
    if not progress.study.fades:
        return ""
    if not progress.finished:
        return f"{done:,} of {wanted:,} fading draws"
    return f"{wanted:,} draws, 95 % bands" if banded else f"{wanted:,} draws"


def progress_props(choices: Choices, progress: Progress | None) -> Props:
    """The properties of the progress bar and its caption."""
    percent = 100 * progress.share_done if progress else 100
    return {
        "study-progress": {"value": percent},
        "study-share-done": {"aria-valuenow": int(percent)},
        "study-status": {"children": _status(progress, _has_bands(choices)) if progress else ""},
    }


def stage_props(choices: Choices, stage: Stage) -> Props:
    """The properties that say whether the study is running."""
    icon, label = ("bi-play-fill", "Continue") if stage == "cancelled" else ("bi-stop-fill", "Cancel")
    return {
        "studies": {"data-stage": stage},
        # Not "disabled", which would throw a keyboard user's focus back to the top of the page.
        "cancel-study": {
            "aria-disabled": str(stage in ("done", "refused")).lower(),
            "children": [icon_of(icon), label],
        },
        "study-finished": {"children": f"{WORDS[choices.plot].title}: finished." if stage == "done" else ""},
    }
