"""The Send page's layout."""

from collections.abc import Mapping

from dash import dcc, html

from dashboard.components.basics import attributes, button, icon_of, with_props
from dashboard.components.fields import Field
from dashboard.components.secret.layout import (
    code_summary,
    leak_map_panel,
    pictures,
    redesign_button,
    small_print,
)

_PREMISE = "Alice radios a secret to Bob with no key or password: can Eve, who listens in, read it?"
_CAUTION = "This simulation cannot protect real data."


def _compose(words: Field) -> html.Div:
    choose = html.Button(
        [icon_of("bi-image"), html.Span("Your picture")],
        type="button",
        title="It is reduced to black and white in your browser. The original goes nowhere.",
        className="btn btn-sm btn-quiet",
        **attributes(data_action="choose-picture"),
    )
    upload = dcc.Upload(choose, id="picture-upload", accept="image/*")
    box = with_props(words.component(), {words.id: {"placeholder": "Type a few words"}})
    return html.Div([box, upload], className="send-compose")


def send_page(fields: Mapping[str, Field]) -> html.Div:
    """The Send page: the three pictures, above the map and the controls for Eve and the code."""
    restart = button("restart", "Start again", icon="bi-arrow-counterclockwise", edit="restart")
    controls = [
        html.Div([fields["boost"].component(), fields["allowance"].component()], className="send-sliders"),
        fields["ordinary"].component(),
        html.Div([redesign_button(), restart], className="send-buttons"),
        code_summary(),
    ]
    return html.Div(
        [
            html.H1(_PREMISE),
            pictures(_compose(fields["words"])),
            leak_map_panel(),
            html.Section(
                controls, className="panel send-controls", **attributes(aria_label="Eve and the code")
            ),
            small_print(" ", html.Span(_CAUTION, id="send-caution")),
        ],
        id="send",
    )
