"""The Studies page: the paper's ten plots, and sweeps of one's own."""

import json

from dash import html
from dash.development.base_component import Component

from dashboard.components import (
    attributes,
    button,
    graph,
    icon_of,
    image_buttons,
    number_field,
    select_field,
    switch_field,
    text_field,
)
from dashboard.page import Page
from dashboard.pages.studies_routes import EXPLORE, MOST_FIELDS, OWN, SWEEP_PLOTS, install
from secrelay_core.allocation.methods import METHODS
from secrelay_core.studies.gallery import (
    GALLERY,
    GALLERY_DRAWS,
    GALLERY_SIGNALLING,
    WHY_REAL,
    RateFitPlot,
    SweepPlot,
)

_OWN_TITLE = "A study of your own"
_TITLES = {name: f"Figure {plot.figure}. {plot.title}" for name, plot in GALLERY.items()}


def _catalogue() -> str:
    """What the page's script needs to know of each plot, and the values that the controls open with."""
    plots: dict[str, dict[str, object]] = {
        OWN: {
            "kind": OWN,
            "title": _OWN_TITLE,
            "toSee": "Choose what goes on the x-axis and what each curve stands for. It runs as you choose.",
            "reading": "",
        }
    }
    for name, plot in GALLERY.items():
        kind = "rate-fit" if isinstance(plot, RateFitPlot) else "capacity-fit"
        plots[name] = {"kind": kind, "title": _TITLES[name], "toSee": plot.to_see, "reading": plot.reading}
        if isinstance(plot, SweepPlot):
            plots[name] |= {
                "kind": "sweep",
                "vary": list(plot.vary.items()),
                "methods": plot.paper_methods,
                "log": plot.log_x,
            }
    opening = {"plot": next(iter(SWEEP_PLOTS)), "signalling": GALLERY_SIGNALLING, "draws": GALLERY_DRAWS}
    return json.dumps({"plots": plots, "opening": opening, "methods": list(METHODS), "rows": MOST_FIELDS})


def _only_for(kinds: str, *children: Component, name: str = "") -> html.Div:
    """Shown for these kinds of plot. ``start`` is a study of one's own that starts from the gallery."""
    return html.Div(list(children), className=name or None, hidden=True, **attributes(data_for=kinds))


def _chooser() -> html.Nav:
    def entry(name: str, mark: Component | int, title: str) -> html.Button:
        parts = [html.Span(mark, className="study-number"), html.Span(title)]
        return html.Button(parts, type="button", value=name, **attributes(data_action="choose-plot"))

    listed = [
        entry(OWN, icon_of("plus-lg"), _OWN_TITLE),
        html.H2("The paper's figures"),
        *(entry(name, plot.figure, plot.title) for name, plot in GALLERY.items()),
    ]
    return html.Nav(
        [
            html.Div(listed, className="study-list"),
            select_field("plot", "Plot", {OWN: _OWN_TITLE, **_TITLES}),
        ],
        className="panel study-chooser",
        **attributes(aria_label="Studies"),
    )


def _varied_row(row: int) -> html.Div:
    hints = {1: "A list, or start:stop:step.", 2: "A single value just sets the field."}
    return html.Div(
        [
            select_field(
                f"field{row}", {1: "On the x-axis", 2: "A curve for each"}.get(row, "And for each"), {}
            ),
            text_field(f"values{row}", "Values", hints.get(row, "")),
        ],
        className="study-row",
        role="group",
        **attributes(data_row=row, aria_label=f"Varied field {row}"),
    )


def _own_settings() -> list[Component]:
    starts = {EXPLORE: "The scenario on Explore"} | {name: _TITLES[name] for name in SWEEP_PLOTS}
    methods = [switch_field(name, method.label) for name, method in METHODS.items()]
    problem = html.Small(id="study-methods-error", className="field-error", role="alert")
    return [
        html.Div(
            [select_field("start", "Start from", starts), html.P(id="study-start", className="caption")]
        ),
        _varied_row(1),
        switch_field("log", "Logarithmic x-axis"),
        *map(_varied_row, range(2, MOST_FIELDS + 1)),
        html.Fieldset([html.Legend("Methods"), *methods, problem], className="study-methods"),
    ]


def _settings() -> html.Section:
    signallings = {"real": "Real (per real dimension)", "complex": "Complex (as printed)"}
    link = html.A("Change its parameters on the Link page", href="link", **attributes(data_follows=""))
    return html.Section(
        [
            html.Div(html.H2("Settings"), className="panel-head"),
            _only_for(OWN, *_own_settings(), name="study-own"),
            _only_for(
                f"sweep {OWN}", number_field("draws", "Fading draws", hint="More draws, narrower bands.")
            ),
            _only_for(
                "sweep", switch_field("local_search", "Add local search", METHODS["local-search"].summary)
            ),
            _only_for(
                "sweep rate-fit start", select_field("signalling", "Signalling", signallings, hint=WHY_REAL)
            ),
            _only_for("sweep", button("make-own", "Change its parameters", icon="sliders")),
            _only_for("rate-fit capacity-fit", link),
        ],
        className="panel study-settings",
    )


def _result() -> html.Section:
    tools = [button("save-study", "CSV", icon="download"), *image_buttons("study-graph")]
    progress = [
        html.Progress(id="study-progress", max="1", **attributes(aria_label="Share of the draws done")),
        html.Span(id="study-status", className="caption"),
        button("cancel-study", "Cancel", icon="stop-fill"),
    ]
    return html.Section(
        [
            html.Div(
                [html.H1(_OWN_TITLE, id="study-title"), html.Div(tools, className="panel-tools")],
                className="panel-head",
            ),
            html.P(id="study-to-see"),
            html.P(id="study-problem", className="field-error", role="alert"),
            graph("study-graph", "The study's curves. The CSV button gives their numbers."),
            _only_for(f"sweep {OWN}", *progress, name="study-running"),
            html.P(id="study-notices", className="caption", role="status"),
            html.P(id="study-reading", className="caption"),
        ],
        className="panel study-result",
    )


def _layout() -> Component:
    return html.Div(
        [_chooser(), _result(), _settings()], id="studies", **attributes(data_catalogue=_catalogue())
    )


PAGE = Page("studies", "/studies", "Studies", 5, _layout, install)
