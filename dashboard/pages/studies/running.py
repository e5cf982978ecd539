"""Running the chosen study slice by slice, and keeping its draws for as long as they apply."""

import time
from typing import Annotated, Any, NamedTuple, Self

from dash.exceptions import PreventUpdate

from dashboard.components import slices
from dashboard.components.basics import Props
from dashboard.components.stores import fingerprint
from dashboard.pages.studies import results
from dashboard.pages.studies.choices import Choices, StudyState
from dashboard.pages.studies.planning import fault_of, planned
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.method_process import MethodFailed
from secrelay_core import InputError, Scenario
from secrelay_core.model.limits import Range
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import Study
from secrelay_core.support.validation import FieldGroup, number, validated

_LONGEST_UNDRAWN_SECONDS = 1.5
_Seconds = Annotated[float, number(Range(0.0, 1e9))]


class _Carry(FieldGroup):
    """What a slice leaves in the browser. ``choices`` are those of the plot on view."""

    choices: Choices | None = None
    draws: Any = None  # the data of a stepping.Progress
    view: str = ""  # a fingerprint of all that the picture depends on, apart from the draws
    seconds: _Seconds = 0.0  # spent solving for this view
    drawn_at: _Seconds = 0.0  # the value of ``seconds`` when the curves were last drawn

    @classmethod
    def read(cls, data: object) -> Self:
        """Damaged data counts as none, so the study starts again."""
        try:
            return validated(cls, data)
        except InputError:
            return cls()

    def progress(self, choices: Choices, study: Study) -> Progress:
        """The draws so far, unless the study has changed or is to have fewer."""
        same = self.choices is not None and self.choices.subject == choices.subject
        try:
            progress = Progress.resume(study, self.draws if same else None)
        except InputError:
            return Progress.resume(study, None)
        return Progress(study, progress.tally) if progress.finished else progress


def _advance(
    chain: slices.Progress, choices: Choices, explored: Scenario, look: object, seconds: float | None
) -> Props:
    """Solve for about ``seconds``, or not at all if that is None. Sets the chain's ``carry`` and ``more``."""
    last, view = _Carry.read(chain.carry), fingerprint([choices, look, seconds is None])
    study, is_new = planned(choices, explored), view != last.view
    progress = last.progress(choices, study) if study else None
    spent, drawn_at = (0.0, 0.0) if is_new else (last.seconds, last.drawn_at)
    if progress and seconds is not None:
        started = time.monotonic()
        progress.step(seconds, page_limits.PAGE_STUDY_PROOF_SECONDS, TRAFFIC.spare_threads)
        spent, chain.more = spent + time.monotonic() - started, not progress.finished
    props = results.progress_props(choices, progress)
    if is_new:
        props |= results.words_props(choices, progress)
    # Drawing takes a core from the solves, so it is done less often as the curves settle.
    if is_new or not chain.more or spent - drawn_at >= min(spent / 4, _LONGEST_UNDRAWN_SECONDS):
        props, drawn_at = props | results.result_props(results.result_of(choices, progress), look), spent
    draws = progress.to_dict() if progress else None
    chain.carry = _Carry(
        choices=choices, draws=draws, view=view, seconds=spent, drawn_at=drawn_at
    ).model_dump()
    if not chain.more:
        props |= results.stage_props(choices, "cancelled" if progress and not progress.finished else "done")
    return props


def next_slice(chain: slices.Progress, state: StudyState, look: object) -> Props:
    """Do one slice of the study, and give the properties that it changes. May raise ``Busy``."""
    last = _Carry.read(chain.resume(state.scenario)).choices
    with TRAFFIC.live() if state.cancelled else TRAFFIC.optional("study") as seconds:
        if not fault_of(state.choices, state.scenario):
            try:
                return _advance(chain, state.choices, state.scenario, look, seconds)
            except MethodFailed as failure:
                problem = {"study-problem": {"children": failure.message}}
                return problem | results.stage_props(state.choices, "refused")
        # The last good plot stays, and still follows the theme.
        props = _advance(chain, last, state.scenario, look, None) if last else {}
        return props | results.stage_props(state.choices, "refused")


class OnView(NamedTuple):
    """The plot on view, and its draws. A fit has none."""

    choices: Choices
    progress: Progress | None


def on_view(chain: slices.Progress, explored: Scenario) -> OnView:
    """The plot that the last slice drew, which stays while a setting is faulty."""
    last = _Carry.read(chain.resume(explored))
    if not (choices := last.choices):
        raise PreventUpdate
    study = planned(choices, explored)
    return OnView(choices, last.progress(choices, study) if study else None)
