"""The Studies page's three columns: the list of plots, the plot, and its settings."""

from collections.abc import Mapping

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, icon_of, panel, with_props
from dashboard.components.fields import Field
from dashboard.components.graphs import graph, image_buttons
from dashboard.pages.studies.callbacks import SLICES
from dashboard.pages.studies.choices import ROWS
from dashboard.pages.studies.exports import paper_dialog
from dashboard.pages.studies.plots import OWN, WORDS, Words
from secrelay_core.allocation.methods import METHODS
from secrelay_core.studies.gallery import GALLERY
from secrelay_core.studies.real_code import REAL_CODE_PLOT

Fields = Mapping[str, Field]


def _group(name: str, *children: Component) -> html.Div:
    """Controls that are shown or hidden together."""
    return html.Div(list(children), id=f"study-{name}", className=f"study-{name}")


def _chooser(fields: Fields) -> html.Nav:
    def entry(name: str, mark: Component | int, title: str) -> html.Button:
        parts = [html.Span(mark, className="study-number"), html.Span(title)]
        return html.Button(
            parts, id=f"choose-{name}", type="button", value=name, **attributes(data_edit="plot")
        )

    listed = [
        entry(OWN, icon_of("bi-plus-lg"), WORDS[OWN].title),
        html.H2("The paper's figures"),
        *(entry(name, plot.figure, plot.title) for name, plot in GALLERY.items()),
        html.H2("Beyond the paper"),
        entry(REAL_CODE_PLOT.name, icon_of("bi-lightbulb"), REAL_CODE_PLOT.title),
    ]
    return html.Nav(
        [html.Div(listed, className="study-list"), fields["plot"].component()],
        className="panel study-chooser",
        **attributes(aria_label="Studies"),
    )


def _varied_row(row: int, fields: Fields) -> html.Div:
    values = _group(f"values-{row}", fields[f"values{row}"].component(hinted=True))
    return html.Div(
        [fields[f"field{row}"].component(), values],
        id=f"study-row-{row}",
        className="study-row",
        role="group",
        **attributes(aria_label=f"Varied field {row}"),
    )


def _own_settings(fields: Fields) -> html.Div:
    methods = [fields[name].component() for name in METHODS]
    problem = html.Small(id="study-methods-error", className="field-error", role="alert")
    return _group(
        "own",
        fields["start"].component(),
        _varied_row(1, fields),
        fields["log"].component(),
        *(_varied_row(row, fields) for row in ROWS[1:]),
        html.Fieldset([html.Legend("Methods"), *methods, problem], className="study-methods"),
    )


def _settings(fields: Fields) -> html.Section:
    link = html.A(
        [icon_of("bi-sliders"), "Change it on the Link page"],
        id="study-on-link",
        className="btn btn-sm btn-quiet",
    )
    make_own = button("make-own", "Change its parameters", icon="bi-sliders", edit="make-own")
    return panel(
        "Settings",
        _own_settings(fields),
        _group(
            "draws",
            _group("measure", fields["measure"].component()),
            _group("outage", fields["target"].component(hinted=True)),
            _group("difference", fields["baseline"].component(hinted=True)),
            fields["draws"].component(),
            _group("mean", fields["relative"].component(hinted=True)),
        ),
        _group("of-figure", fields["local_search"].component(hinted=True), make_own),
        _group("of-fit", link),
        name="study-settings",
    )


def _progress() -> html.Div:
    # dbc.Progress cannot be given a name for screen readers, so the element around it speaks for it.
    bar = html.Div(dbc.Progress(id="study-progress", value=0), **attributes(aria_hidden="true"))
    spoken = attributes(aria_label="Share of the draws done", aria_valuenow=0)
    return _group(
        "running",
        html.Div(bar, id="study-share-done", role="progressbar", **spoken),
        html.Span(id="study-status", className="caption"),
        with_props(button("exact-draws", "", edit="exact-draws"), {"exact-draws": {"hidden": True}}),
        button("cancel-study", "Cancel", icon="bi-stop-fill", edit="cancel-or-continue"),
    )


def _result(words: Words, fields: Fields) -> html.Section:
    tools = [
        button("save-study", "CSV", icon="bi-download"),
        *image_buttons("study-graph"),
        button("for-paper", "For a paper", icon="bi-journal-text"),
    ]
    return html.Section(
        [
            html.Div(
                [html.H1(words.title, id="study-title"), html.Div(tools, className="panel-tools")],
                className="panel-head",
            ),
            html.P(words.to_see, id="study-to-see"),
            _group("signalling", fields["signalling"].component(hinted=True)),
            html.P(id="study-problem", className="field-error", role="alert"),
            graph("study-graph", "The study's curves. The CSV button gives their numbers.", words.title),
            _progress(),
            html.Ul(id="study-parameters", className="parameters", **attributes(aria_label="Parameters")),
            html.P(id="study-finished", className="visually-hidden", role="status"),
            html.P(id="study-notices", role="status"),
            html.P(words.reading, id="study-reading", className="caption"),
        ],
        className="panel study-result",
    )


def layout(words: Words, fields: Fields) -> Component:
    """The page, with the words of the plot that it opens on."""
    claims = html.Div(panel("", html.Ul(id="study-verdicts"), name="claims"), id="study-claims", hidden=True)
    side = html.Div([_settings(fields), claims], className="study-side")
    stores = [*SLICES.stores(), *(dcc.Store(id=f"study-{name}") for name in ("shelf", "taken", "stopped"))]
    exports = [dcc.Download(id="study-download"), paper_dialog()]
    return html.Div([_chooser(fields), _result(words, fields), side, *stores, *exports], id="studies")
