"""The Lessons page's layout: the list, or a step beside the live view."""

from collections.abc import Mapping
from urllib.parse import quote

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, dialog, icon_of
from dashboard.components.fields import Field
from dashboard.components.glossary import glossary_list, with_terms
from dashboard.components.header import page_link
from dashboard.components.live.table import table_panel
from dashboard.components.live.view import chosen_panels
from dashboard.components.secret.heat_map import heat_map_key
from dashboard.components.secret.layout import redesign_button, secret_panels
from dashboard.lessons.collection import read_lessons
from dashboard.lessons.lesson import Lesson, Step
from dashboard.lessons.story import Story
from dashboard.pages.lessons.state import LessonState, lesson_and_step

#: In place of a step's number, this makes the tab forget the lesson's steps (assets/scripts/memory.js).
AFRESH = "afresh"


def step_fragment(name: str, step: int | str) -> str:
    """What follows the "#" of a step's address."""
    return f"{quote(name, safe='')}/{step}"


def _lesson_link(name: str, lesson: Lesson) -> html.Li:
    length = html.Small(f"{len(lesson.steps)} {'step' if len(lesson.steps) == 1 else 'steps'}")
    words = [html.H2(lesson.title), html.P(lesson.summary), length]
    return html.Li(html.A(words, className="panel", href=f"#{step_fragment(name, 1)}"))


def _story_link(name: str, story: Story) -> html.Li:
    length = html.Small(
        f"A story to present, in {len(story.scenes)} {'scene' if len(story.scenes) == 1 else 'scenes'}"
    )
    words: list[Component | str] = [html.H2(story.title), html.P(story.summary), length]
    return html.Li(page_link(words, f"story#{step_fragment(name, 1)}", className="panel"))


def contents_page() -> html.Div:
    """The lists of lessons and stories, and the glossary."""
    lessons, stories, problems = read_lessons()
    faulty_files = [html.H2("Some files need mending"), html.Ul([html.Li(problem) for problem in problems])]
    parts = [
        html.H1("Lessons", tabIndex=-1),
        html.P("Each takes a few minutes. Predict what will happen, try it on the live view, then see why."),
        html.Ol([_lesson_link(*named) for named in lessons.items()], id="lesson-list"),
        html.Ul([_story_link(*named) for named in stories.items()], id="story-list"),
        html.Section(faulty_files, id="lesson-problems", className="panel", hidden=not problems),
        html.Section([html.H2("Glossary"), glossary_list()], className="panel"),
    ]
    return html.Div([html.Div(parts, id="contents"), dialog("glossary", "Glossary", size="xl")])


def _section(name: str, title: str, *children: Component, **more: object) -> html.Section:
    return html.Section([html.H3(title, tabIndex=-1), *children], id=f"part-{name}", **attributes(**more))


def _prediction_section(step: Step) -> html.Section:
    choices = [
        html.Button(
            [html.B(id=f"verdict-{number}", role="img"), text],
            id=f"choice-{number}",
            type="button",
            className="choice",
            value=str(number),
            **attributes(data_edit="predict"),
        )
        for number, text in enumerate(step.choices, start=1)
    ]
    group = html.Div(choices, id="choices", role="group", **attributes(aria_labelledby="question"))
    return _section("predict", "Predict", html.P(step.question, id="question"), group)


def _task_section(step: Step, fields: Mapping[str, Field]) -> html.Section:
    button_controls = {
        "new_draw": button("new-draw", "New fading", icon="bi-dice-5", edit="new_draw"),
        "redesign": redesign_button(),
    }
    controls = [
        button_controls[name] if name in button_controls else fields[name].component()
        for name in dict.fromkeys(step.controls)
    ]
    buttons = [
        button("case", "Reset", edit="case", value="before"),
        button("case", "Do it for me", edit="case", value="after"),
        button("explain", "Explain", primary=True, edit="explain"),
    ]
    return _section(
        "try",
        "Try it",
        html.P(step.task, id="task"),
        html.Div(controls, id="lesson-controls"),
        html.P(id="lesson-rate", role="status"),
        html.Div(buttons, className="lesson-buttons"),
        data_controls=str(len(controls)),
    )


def _explanation_section(state: LessonState, lesson: Lesson) -> html.Section:
    has_next = state.step < len(lesson.steps)
    address = f"#{step_fragment(state.lesson, state.step + 1) if has_next else ''}"
    onward = html.A(
        "Next step" if has_next else "All lessons",
        id="lesson-next",
        href=address,
        className="btn btn-sm btn-primary",
    )
    cases = [button("compare", name.title(), edit="case", value=name) for name in ("before", "after")]
    return _section(
        "explain",
        "Why",
        html.P("Working it out…", id="explanation", role="status"),
        html.P(id="false-claims", className="field-error", role="alert"),
        html.Div([*cases, onward], className="lesson-buttons"),
    )


def _card(state: LessonState, fields: Mapping[str, Field]) -> html.Article:
    lesson, position = lesson_and_step(state.lesson, state.step)
    step = lesson.steps[position - 1]
    links = [
        html.A(
            number,
            href=f"#{step_fragment(state.lesson, number)}",
            **attributes(aria_label=f"Step {number}", aria_current="step" if number == position else None),
        )
        for number in range(1, len(lesson.steps) + 1)
    ]
    back = html.A([icon_of("bi-arrow-left"), " All lessons"], href="#")
    afresh = html.A(
        [icon_of("bi-arrow-counterclockwise"), " Start afresh"],
        id="lesson-afresh",
        href=f"#{step_fragment(state.lesson, AFRESH)}",
        title="Forget this lesson's predictions, and go to its first step",
    )
    return html.Article(
        [
            html.Div(
                [back, afresh, html.Nav(links, id="lesson-steps", **attributes(aria_label="Steps"))],
                className="panel-head",
            ),
            html.H1(lesson.title, id="lesson-title"),
            html.H2(step.title, id="lesson-step-title", tabIndex=-1),
            html.P(with_terms(step.text, "lesson"), id="lesson-text"),
            _prediction_section(step),
            _task_section(step, fields),
            _explanation_section(state, lesson),
            html.A(id="lesson-explore", target="_blank"),
        ],
        id="lesson-card",
        className="panel",
    )


def step_page(state: LessonState, fields: Mapping[str, Field]) -> html.Div:
    """The layout of one step of a lesson: its card beside the live view."""
    if "pictures" in state.panels:
        parts = [_card(state, fields), secret_panels(with_map="map" in state.panels)]
    else:
        lesson, position = lesson_and_step(state.lesson, state.step)
        key = [heat_map_key()] if lesson.steps[position - 1].heat_map else []
        parts = [_card(state, fields), chosen_panels(state.panels, fields, key), table_panel()]
    return html.Div([html.Div(parts, id="lesson"), dialog("glossary", "Glossary", size="xl")])


def tools() -> list[Component]:
    """The Glossary button, for the top bar."""
    return [button("glossary", "Glossary", icon="bi-book")]
