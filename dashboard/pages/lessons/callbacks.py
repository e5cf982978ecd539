"""The Lessons page's callbacks: a step's explanation, and the glossary."""

from typing import Any

from dash import Dash, Input, Output, html

from dashboard.components.glossary import glossary_list, with_terms
from dashboard.components.stores import STATE, read_page_state
from dashboard.lessons.outcome import outcome
from dashboard.pages.lessons.state import LessonState, lesson_and_step
from secrelay_core import InputError


def explanation(data: object) -> tuple[Any, str]:
    """The explanation with the solver's numbers, and a warning if they contradict the lesson."""
    state = read_page_state(data, LessonState)
    if not state.explained:
        return "Working it out…", ""
    try:
        lesson, step = lesson_and_step(state.lesson, state.step)
        text, false_claims = outcome(lesson, step)
    except InputError as error:
        return str(error), ""
    right = state.prediction == lesson.steps[step - 1].answer
    claims = ", and that ".join(false_claims)
    warning = f"Take care: the computed numbers contradict this lesson's claim that {claims}."
    verdict = html.B("As you predicted. " if right else "Not as you predicted. ")
    return [verdict, *with_terms(text, "explanation")], warning if false_claims else ""


def install(app: Dash) -> None:
    """Add the callbacks that explain a step and open the glossary."""
    app.callback(
        Output("explanation", "children"),
        Output("false-claims", "children"),
        STATE,
        prevent_initial_call=True,
    )(explanation)

    @app.callback(
        Output("glossary-dialog", "is_open"),
        Output("glossary-body", "children"),
        Input("glossary", "n_clicks"),
        prevent_initial_call=True,
    )
    def open_glossary(_: object) -> tuple[bool, html.Dl]:
        return True, glossary_list()
