"""Running the chosen study slice by slice, and keeping its draws for as long as they apply."""

import contextlib
import time
import uuid
from dataclasses import replace
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field

from dashboard.components import slices
from dashboard.components.basics import Props
from dashboard.components.stores import fingerprint
from dashboard.pages.studies import results
from dashboard.pages.studies.choices import Choices, StudyState
from dashboard.pages.studies.planning import fault_of, planned
from dashboard.pages.studies.shelf import count_of, shelved, subject_of
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.edits import changed
from dashboard.state.method_process import MethodFailed
from secrelay_core import InputError
from secrelay_core.studies.stepping import Progress
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, number, validated

_LONGEST_UNDRAWN_SECONDS = 1.5
_Seconds = Annotated[float, number(Range(0.0, 1e9))]


class _Carry(FieldGroup):
    """What a slice leaves in the browser. ``choices`` are those of the plot on view."""

    choices: Choices | None = None
    subject: str = ""  # of the draws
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

    def draws_of(self, subject: str) -> Any:
        """The draws, if they are this study's."""
        return self.draws if subject == self.subject else None


def _last(chain: slices.Progress) -> _Carry:
    return _Carry.read(chain.resume(None))


class Taken(FieldGroup):
    """What ``study-taken`` holds: the chosen study's draws from the shelf, if any, by their subject."""

    draws: dict[str, Any] = Field(default_factory=dict)
    mark: str = ""  # differs each time, so that a page that has just opened draws its plot


def swapped(chain: slices.Progress, state: StudyState, shelf: object) -> tuple[dict[str, Any], Taken]:
    """The shelf with the draws on view added, and what the chosen study takes from it."""
    last, subject = _last(chain), subject_of(state.choices, state.scenario)
    kept = shelved(shelf, last.subject, last.draws)
    draws = {subject: kept.get(subject)} if kept.get(subject) != last.draws_of(subject) else {}
    return kept, Taken(draws=draws, mark=uuid.uuid4().hex)


def _resumed(state: StudyState, *earlier: object) -> Progress | None:
    """The chosen study with the most draws among ``earlier``, which may be more than are now asked for.

    Draws are kept as sums, so some of them cannot be left out again. A fit has no progress.
    """
    if not (study := planned(state.choices, state.scenario)):
        return None
    for draws in sorted(earlier, key=count_of, reverse=True):
        enough = study if state.exact else replace(study, draws=max(study.draws, count_of(draws)))
        with contextlib.suppress(InputError):
            progress = Progress.resume(enough, draws)
            return Progress(enough, progress.tally) if progress.finished else progress
    return Progress.resume(study, None)


def _surplus_props(state: StudyState, progress: Progress | None) -> Props:
    """Offer to run the study again if the plot has more draws than were asked for."""
    asked = study.draws if (study := planned(state.choices, state.scenario)) else 0
    has_more = bool(progress and progress.study.draws > asked)
    return {"exact-draws": {"hidden": not has_more, "children": f"Use only {asked:,}"}}


def _advance(
    chain: slices.Progress, state: StudyState, look: object, taken: Taken, seconds: float | None
) -> Props:
    """Solve for about ``seconds``, or not at all if that is None. Sets the chain's ``carry`` and ``more``."""
    choices, last, subject = state.choices, _last(chain), subject_of(state.choices, state.scenario)
    view = fingerprint([choices, look, taken.mark, seconds is None])
    progress, is_new = _resumed(state, last.draws_of(subject), taken.draws.get(subject)), view != last.view
    spent, drawn_at = (0.0, 0.0) if is_new else (last.seconds, last.drawn_at)
    if progress and seconds is not None:
        started = time.monotonic()
        progress.step(seconds, page_limits.PAGE_STUDY_PROOF_SECONDS, TRAFFIC.spare_threads)
        spent, chain.more = spent + time.monotonic() - started, not progress.finished
    props = results.progress_props(choices, progress)
    if is_new:
        props |= results.words_props(choices, progress) | _surplus_props(state, progress)
    # Drawing takes a core from the solves, so it is done less often as the curves settle.
    if is_new or not chain.more or spent - drawn_at >= min(spent / 4, _LONGEST_UNDRAWN_SECONDS):
        props, drawn_at = props | results.result_props(results.result_of(choices, progress), look), spent
    draws = progress.to_dict() if progress else None
    chain.carry = _Carry(
        choices=choices, subject=subject, draws=draws, view=view, seconds=spent, drawn_at=drawn_at
    ).model_dump()
    if not chain.more:
        props |= results.stage_props(choices, "cancelled" if progress and not progress.finished else "done")
    return props


def next_slice(chain: slices.Progress, state: StudyState, look: object, taken: Taken) -> Props:
    """Do one slice of the study, and give the properties that it changes. May raise ``Busy``."""
    last = _last(chain)
    with TRAFFIC.live() if state.cancelled else TRAFFIC.optional("study") as seconds:
        if not fault_of(state.choices, state.scenario):
            try:
                return _advance(chain, state, look, taken, seconds)
            except MethodFailed as failure:
                problem = {"study-problem": {"children": failure.message}}
                return problem | results.stage_props(state.choices, "refused")
        props: Props = {}
        if last.choices and last.subject == subject_of(last.choices, state.scenario):
            # The last good plot stays, and still follows the theme.
            props = _advance(chain, changed(state, choices=last.choices), look, taken, None)
        return props | results.stage_props(state.choices, "refused")


class OnView(NamedTuple):
    """The chosen plot, its draws so far, and the seconds since it was chosen. A fit has no draws."""

    choices: Choices
    progress: Progress | None
    seconds: float


def on_view(chain: slices.Progress, state: StudyState) -> OnView:
    """What the page has of the chosen plot. Raises ``InputError`` if a setting is faulty."""
    last = _last(chain)
    progress = _resumed(state, last.draws_of(subject_of(state.choices, state.scenario)))
    return OnView(state.choices, progress, last.seconds if last.choices == state.choices else 0.0)
