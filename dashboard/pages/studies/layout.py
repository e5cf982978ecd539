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


def _control_group(name: str, *children: Component) -> html.Div:
    """Controls that are shown or hidden together."""
    return html.Div(list(children), id=f"study-{name}", className=f"study-{name}")


def _plot_list(fields: Fields) -> html.Nav:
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


def _varied_field_row(row: int, fields: Fields) -> html.Div:
    values = _control_group(f"values-{row}", fields[f"values{row}"].component(hinted=True))
    return html.Div(
        [fields[f"field{row}"].component(), values],
        id=f"study-row-{row}",
        className="study-row",
        role="group",
        **attributes(aria_label=f"Varied field {row}"),
    )


def _own_study_settings(fields: Fields) -> html.Div:
    methods = [fields[name].component() for name in METHODS]
    problem = html.Small(id="study-methods-error", className="field-error", role="alert")
    return _control_group(
        "own",
        fields["start"].component(),
        _varied_field_row(1, fields),
        fields["log"].component(),
        *(_varied_field_row(row, fields) for row in ROWS[1:]),
        html.Fieldset([html.Legend("Methods"), *methods, problem], className="study-methods"),
    )


def _settings_panel(fields: Fields) -> html.Section:
    link = html.A(
        [icon_of("bi-sliders"), "Change it on the Link page"],
        id="study-on-link",
        className="btn btn-sm btn-quiet",
    )
    make_own = button("make-own", "Change its parameters", icon="bi-sliders", edit="make-own")
    return panel(
        "Settings",
        _own_study_settings(fields),
        _control_group(
            "draws",
            _control_group("measure", fields["measure"].component()),
            _control_group("outage", fields["target"].component(hinted=True)),
            _control_group("difference", fields["baseline"].component(hinted=True)),
            fields["draws"].component(),
            _control_group("mean", fields["relative"].component(hinted=True)),
        ),
        _control_group("of-figure", fields["local_search"].component(hinted=True), make_own),
        _control_group("of-fit", link),
        name="study-settings",
    )


def _progress_bar() -> html.Div:
    # dbc.Progress cannot be given a name for screen readers, so the element around it has the role.
    bar = html.Div(dbc.Progress(id="study-progress", value=0), **attributes(aria_hidden="true"))
    aria_marks = attributes(aria_label="Share of the draws done", aria_valuenow=0)
    return _control_group(
        "running",
        html.Div(bar, id="study-share-done", role="progressbar", **aria_marks),
        html.Span(id="study-status", className="caption"),
        with_props(button("exact-draws", "", edit="exact-draws"), {"exact-draws": {"hidden": True}}),
        button("cancel-study", "Cancel", icon="bi-stop-fill", edit="cancel-or-continue"),
    )


def _plot_panel(words: Words, fields: Fields) -> html.Section:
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
            _control_group("signalling", fields["signalling"].component(hinted=True)),
            html.P(id="study-problem", className="field-error", role="alert"),
            graph("study-graph", "The study's curves. The CSV button gives their numbers.", words.title),
            _progress_bar(),
            html.Ul(id="study-parameters", className="parameters", **attributes(aria_label="Parameters")),
            html.P(id="study-finished", className="visually-hidden", role="status"),
            html.P(id="study-notices", role="status"),
            html.P(words.reading, id="study-reading", className="caption"),
        ],
        className="panel study-result",
    )


def layout(words: Words, fields: Fields) -> Component:
    """The Studies page's layout. ``words`` are the title and captions of the plot that it opens on."""
    claims = html.Div(panel("", html.Ul(id="study-verdicts"), name="claims"), id="study-claims", hidden=True)
    side = html.Div([_settings_panel(fields), claims], className="study-side")
    stores = [*SLICES.stores(), *(dcc.Store(id=f"study-{name}") for name in ("shelf", "taken", "stopped"))]
    exports = [dcc.Download(id="study-download"), paper_dialog()]
    return html.Div([_plot_list(fields), _plot_panel(words, fields), side, *stores, *exports], id="studies")
