"""The Lessons page's structure: the list, and a step beside Explore's live view."""

import tomllib
from pathlib import Path

from dash import html
from dash.development.base_component import Component

from dashboard.components import attributes, button, icon_of
from dashboard.pages.explore.layout import workspace


def _terms() -> html.Dl:
    terms = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text("utf-8"))
    entries = [html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in terms.items()]
    return html.Dl(entries, className="glossary")


def _contents() -> html.Div:
    return html.Div(
        [
            html.H1("Lessons", tabIndex=-1),
            html.P(
                "Each takes a few minutes. Predict what will happen, try it on the live view, then see why."
            ),
            html.Ol(id="lesson-list"),
            html.Section(
                [html.H2("Some lessons could not be read"), html.Ul()],
                id="lesson-problems",
                className="panel",
                hidden=True,
            ),
            html.Section([html.H2("Glossary"), _terms()], className="panel"),
        ],
        id="contents",
        hidden=True,
    )


def _part(name: str, title: str, *children: Component) -> html.Section:
    return html.Section([html.H3(title, tabIndex=-1), *children], id=f"part-{name}")


def _card() -> html.Article:
    back = html.A([icon_of("arrow-left"), " All lessons"], href="#")
    steps = html.Nav(id="lesson-steps", **attributes(aria_label="Steps"))
    choices = html.Div(id="choices", role="group", **attributes(aria_labelledby="question"))
    views = [button("lesson-view", name.title(), value=name) for name in ("before", "after")]
    return html.Article(
        [
            html.Div([back, steps], className="panel-head"),
            html.H1(id="lesson-title"),
            html.H2(id="lesson-step-title", tabIndex=-1),
            html.P(id="lesson-text"),
            _part("predict", "Predict", html.P(id="question"), choices),
            _part(
                "try",
                "Try it",
                html.P(id="task"),
                html.Div([button("new-draw", "New fading", icon="dice-5")], id="lesson-controls"),
                html.P(id="lesson-rate", role="status"),
                html.Div(
                    [
                        button("lesson-view", "Reset", value="before"),
                        button("lesson-view", "Do it for me", value="after"),
                        button("explain", "Explain", primary=True),
                    ],
                    className="lesson-buttons",
                ),
            ),
            _part(
                "explain",
                "Why",
                html.P(id="explanation", role="status"),
                html.P(id="false-claims", className="field-error", role="alert"),
                html.Div(
                    [*views, html.A(id="lesson-next", className="btn btn-sm btn-primary")],
                    className="lesson-buttons",
                ),
            ),
            html.A(
                "Open this view in Explore, in a new tab", id="lesson-explore", target="_blank", href="./"
            ),
        ],
        id="lesson-card",
        className="panel",
    )


def page() -> html.Div:
    """The whole page."""
    close = button("glossary", "Close", icon="x-lg", labelled=False)
    heading = html.Div([html.H2("Glossary", id="glossary-title"), close], className="panel-head")
    summary = html.Summary("The allocation as a table")
    table = html.Details([summary, html.Div(id="allocation", tabIndex=0)], className="panel")
    return html.Div(
        [
            _contents(),
            html.Div([_card(), workspace(), table], id="lesson", hidden=True),
            html.Dialog([heading, _terms()], id="glossary", **attributes(aria_labelledby="glossary-title")),
        ]
    )


def tools() -> list[Component]:
    """The button in the top bar."""
    return [button("glossary", "Glossary", icon="book")]
