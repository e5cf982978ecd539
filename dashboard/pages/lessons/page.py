"""The Lessons page. The lesson and step follow the address's "#"; the user's scenario stays before it."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.basics import Props
from dashboard.components.fields import Field
from dashboard.components.live.view import show_held, show_live
from dashboard.components.page_update import PageUpdate
from dashboard.components.secret import heat_map
from dashboard.components.secret.layout import secret_fields
from dashboard.components.secret.view import held_secret, show_secret
from dashboard.components.stores import fingerprint
from dashboard.lessons.controls import control_fields
from dashboard.lessons.lesson import Lesson
from dashboard.pages.lessons import callbacks, layout
from dashboard.pages.lessons.state import LessonState, lesson_and_step
from dashboard.pages.page import Page
from dashboard.state.address import to_query
from dashboard.state.edits import changed, edited
from dashboard.state.secret import Secret, secret_edited
from dashboard.state.secret_address import to_fragment
from dashboard.state.solved import solved_at_once
from dashboard.state.state import AppState
from secrelay_core.support.validation import to_choice

_FOCUS = {"predict": "#lesson-step-title", "try": "#part-try h3", "explain": "#part-explain h3"}


def _with_rate_line(update: PageUpdate) -> PageUpdate:
    number, unit = (update.props[name]["children"] for name in ("secrecy-rate", "rate-unit"))
    update.props["lesson-rate"] = {"children": f"Secrecy rate now: {number} {unit}"}
    return update


def _with_paths(update: PageUpdate, state: LessonState) -> PageUpdate:
    """On a site, the map shows the paths by which the signal reaches Eve."""
    if update.map and state.scenario.site:
        solved = solved_at_once(state.planned_scenario, state.method)
        update.map = heat_map.with_traced_paths(update.map, solved)
    return update


def _card_props(state: LessonState, lesson: Lesson) -> Props:
    step, cases, query = lesson.steps[state.step - 1], lesson.states(state.step), to_query(state)
    props: Props = {
        "lesson": {"data-part": state.part},
        "lesson-explore": {"href": f"./?{query}", "hidden": not query},
    }
    if "pictures" in step.show:
        address = f"send?{query}#{to_fragment(state.secret)}"
        props["lesson-explore"] |= {"href": address, "children": "Open this on the Send page, in a new tab"}
    elif state.scenario.site:
        words = "Open this on the Site page, in a new tab"
        props["lesson-explore"] |= {"href": f"site?{query}", "children": words}
    else:
        props["lesson-explore"]["children"] = "Open this view in Explore, in a new tab"
    if step.heat_map and "pictures" not in step.show:
        props |= heat_map.heat_map_props(wanted=True)
    for number in range(1, len(step.choices) + 1):
        chosen = number == state.prediction
        verdict = "" if not state.explained else "right" if number == step.answer else "wrong" * chosen
        props[f"choice-{number}"] = {
            "aria-pressed": str(chosen).lower(),
            "disabled": state.explained,
            "data-verdict": verdict,
        }
        about = {"right": "The answer:", "wrong": "Your prediction:"}.get(verdict, "")
        props[f"verdict-{number}"] = {
            "children": "✓" if verdict == "right" else "✗",
            "aria-label": about,
            "hidden": not verdict,
        }
    for name in ("before", "after"):
        case, secret = cases[name], getattr(cases[name], "secret", Secret())
        is_current = (case.scenario, case.method, secret) == (state.scenario, state.method, state.secret)
        props[f"compare-{name}"] = {"aria-pressed": str(is_current).lower()}
    return props


class LessonsPage(Page[LessonState]):
    """The list of lessons, or one step beside the live view."""

    name, route, title, order, state_type = "lessons", "/lessons", "Lessons", 4, LessonState

    def open(self, state: AppState, fragment: str) -> LessonState:
        written, _, asked = fragment.partition("/")
        if not written:
            return LessonState(scenario={}, own=state)
        try:
            name = unquote(written, errors="strict")
        except UnicodeDecodeError:
            name = written
        lesson, step = lesson_and_step(name, 1 if asked in ("", layout.AFRESH) else asked)
        start, panels = lesson.states(step)["before"], lesson.steps[step - 1].show
        edition = fingerprint(repr(lesson))
        return LessonState(**dict(start), own=state, edition=edition, lesson=name, step=step, panels=panels)

    def resume(self, left: LessonState, fresh: LessonState) -> LessonState:
        return left if left.edition == fresh.edition else fresh

    def address(self, state: LessonState) -> tuple[AppState, str]:
        return state.own, layout.step_fragment(state.lesson, state.step) if state.lesson else ""

    def layout(self, state: LessonState) -> Component:
        return layout.step_page(state, self.fields(state)) if state.lesson else layout.contents_page()

    def tools(self) -> list[Component]:
        return layout.tools()

    def install(self, app: Dash) -> None:
        callbacks.install(app)
        heat_map.install(app)

    def fields(self, state: LessonState) -> Mapping[str, Field]:
        if not state.lesson:
            return {}
        lesson, step = lesson_and_step(state.lesson, state.step)
        fields = control_fields(state, lesson.steps[step - 1].controls)
        return {**fields, **secret_fields(state)} if "pictures" in state.panels else fields

    def edit(self, state: LessonState, name: str, value: Any) -> LessonState:
        if name == "predict":
            return changed(state, prediction=value)
        if name == "explain":  # the view goes to the step's own change, whose numbers the explanation quotes
            state, name, value = changed(state, explained=True), "case", "after"
        if name != "case":
            return (secret_edited if "pictures" in state.panels else edited)(state, name, value)
        lesson, step = lesson_and_step(state.lesson, state.step)
        return changed(state, **dict(lesson.states(step)[to_choice(value, ("before", "after"))]))

    def show(self, state: LessonState, memo: Mapping[str, Any]) -> PageUpdate:
        if not state.lesson:
            return PageUpdate(focus="#contents h1")
        lesson = lesson_and_step(state.lesson, state.step)[0]
        update = show_secret(state) if "pictures" in state.panels else _with_rate_line(show_live(state, memo))
        update.props |= _card_props(state, lesson)
        update.classes, update.title, update.focus = "fits-window", lesson.title, _FOCUS[state.part]
        return _with_paths(update, state)

    def held(self, state: LessonState, memo: Mapping[str, Any]) -> PageUpdate:
        if "pictures" in state.panels:
            return _with_paths(held_secret(state), state)
        return _with_paths(_with_rate_line(show_held(state, memo, state.panels)), state)
