"""The Site page's layout: the plan and its tools, beside the rate, Eve's picture and the selection."""

from collections.abc import Mapping, Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, panel
from dashboard.components.fields import Field
from dashboard.components.glossary import term
from dashboard.components.header import page_link
from dashboard.components.secret.layout import picture_card
from dashboard.figures.map_site import WALL_STYLES
from dashboard.pages.site.fields import JAMMER_NUMBERS, SETTINGS
from dashboard.pages.site.floor_plans import page_menu, upload_parts
from dashboard.pages.site.listening import LISTENING
from dashboard.pages.site.materials import COMPARISON
from dashboard.pages.site.plan_panel import planner_button, planner_panel
from dashboard.pages.site.state import LAYERS, TOOLS
from secrelay_core.model.materials import MATERIALS

_LIMITS = (
    "The model has one floor, and no furniture, people or diffraction. It was checked against a simulation, "
    "and against no measurement. Real jamming needs a licence, or is illegal."
)


def _swatch(material: str) -> html.I:
    colour, width = WALL_STYLES[material]
    return html.I(className="swatch", style={"background": colour, "height": f"{width / 14:.2f}rem"})


def _group(label: str, children: Sequence[Component], **more: str) -> html.Div:
    return html.Div(list(children), role="group", **attributes(aria_label=label, **more))


def _key() -> html.Div:
    shading = [
        html.Span(id="key-subject"),
        html.Span([html.Span(id="key-low"), html.I(id="key-bands"), html.Span(id="key-high")]),
    ]
    walls = [html.Li([_swatch(name), each.label], id=f"key-{name}") for name, each in MATERIALS.items()]
    materials = html.Ul(walls, **attributes(aria_label="Materials"))
    return html.Div([html.P(shading, id="shading-key"), materials], id="site-key")


def _plan(fields: Mapping[str, Field]) -> html.Section:
    tools = [
        button("tool", tool.label, icon=tool.icon, edit="tool", value=name, keys=tool.keys)
        for name, tool in TOOLS.items()
    ]
    for each, tool in zip(tools, TOOLS.values(), strict=True):
        each.title = f"{tool.label} (key {tool.keys[0].upper()})"  # type: ignore[attr-defined]
    hint = [
        html.B("Reading the file…", id="plan-reading", hidden=True),
        html.P(id="plan-error", className="field-error", role="alert"),
        html.P(id="site-hint", role="status"),
        page_menu(),
        html.Div(fields["known_length"].component(), id="scale-question"),
        button("delete", "Delete", icon="bi-trash3", edit="delete", keys="Delete Backspace"),
    ]
    adding = [
        button(f"add-{kind}", kind.title(), icon="bi-plus-lg", edit=f"add_{kind}")
        for kind in ("relay", "jammer")
    ]
    layers = [button("layer", label, edit="layer", value=name) for name, label in LAYERS.items()]
    parts = [
        html.Div([fields["start"].component(), *upload_parts()], id="site-source", className="panel-head"),
        _group("Layer", layers, id="site-layers"),
        _group("Tools", tools, id="site-tools"),
        _group("Add", adding, id="site-adding"),
        html.Div(hint, id="hint-bar"),
        html.Div(html.Div(id="map"), id="map-area"),
        _key(),
    ]
    return html.Section(
        parts, id="site-plan", className="panel", **attributes(aria_label="The plan", data_drop="")
    )


def _rate() -> html.Section:
    number = [html.Span(id="secrecy-rate"), html.Span("Mbit/s", className="unit")]
    reason = [
        html.P(id="site-limit", className="settled", role="status"),
        html.Details(
            [html.Summary("The chance of a leak"), html.P(id="leak-odds")],
            id="leak-chance",
            className="settled",
        ),
        html.P(id="model-notice", role="status"),
        html.Div(planner_button(), id="site-actions"),
    ]
    title = html.H2([*term("Secrecy rate", "site"), ", Alice to Bob"])
    parts = [
        html.Div([title, html.Div(number, className="headline")], id="site-headline"),
        html.Div(reason, id="site-reason"),
    ]
    return html.Section(parts, id="site-rate", className="panel")


def _eve() -> html.Div:
    words: list[Component | str] = [
        html.B(id="eve-verdict"),
        " ",
        html.Span(id="eve-leak"),
        " ",
        html.Span(id="eve-path"),
    ]
    below = html.Div([html.P(words), html.P(id="eve-advantage", className="caption")], id="eve-words")
    return picture_card("eve", "What Eve gets where she stands", below)


def _wall_card(fields: Mapping[str, Field]) -> html.Section:
    choices = [
        html.Button(
            [_swatch(name), html.Span(material.label), html.B(id={"material-rate": name})],
            id=f"material-{name}",
            type="button",
            value=name,
            **attributes(data_edit="material"),
        )
        for name, material in MATERIALS.items()
    ]
    sizes = html.Div(
        [fields[name].component() for name in ("thickness", "loss_db")], className="side-by-side"
    )
    measured = html.Details([html.Summary("Thickness and loss"), sizes])
    return panel(
        "",
        _group("Material", choices, id="materials"),
        html.Div(fields["name"].component(), id="shape-name"),
        html.Div([fields["alike"].component(), measured], id="wall-details"),
        tools=[
            html.Span("Mbit/s with each", id="materials-unit", className="caption"),
            *COMPARISON.stores(),
        ],
        name="shape",
    )


def _devices_card(fields: Mapping[str, Field]) -> html.Section:
    rows = [
        html.Div(
            [
                fields[f"jammers.{number}.power_dbm"].component(),
                button("remove-jammer", f"Remove jammer {number}", icon="bi-x-lg", labelled=False,
                       edit="remove_jammer", value=str(number)),
            ],
            id=f"jammer-row-{number}",
            className="jammer-row",
        )
        for number in JAMMER_NUMBERS
    ]  # fmt: skip
    none = html.P("None yet. A jammer near Eve drowns what she hears.", id="no-jammers", className="caption")
    rest = html.P([page_link("Explore", "./"), " has every other setting."], className="caption")
    settings = [html.Summary("Eve and the radio"), *(fields[name].component() for name in SETTINGS), rest]
    return panel("Jammers", none, *rows, html.Details(settings, id="site-settings"), name="devices")


def site_page(fields: Mapping[str, Field]) -> html.Div:
    """The whole page."""
    side = [
        _rate(),
        planner_panel(fields),
        _eve(),
        _wall_card(fields),
        _devices_card(fields),
        *LISTENING.stores(),
    ]
    return html.Div(
        [
            html.H1("Where can a secret be overheard in your building?", className="visually-hidden"),
            _plan(fields),
            html.Div(side, id="site-side"),
            html.P(_LIMITS, id="site-limits", className="caption"),
        ],
        id="site",
    )
