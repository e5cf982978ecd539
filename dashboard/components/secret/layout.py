"""The components that show a secret, and the controls that change it."""

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, panel
from dashboard.components.fields import Field, by_name
from dashboard.components.glossary import term
from dashboard.components.slices import Slices
from dashboard.figures.bitmaps import picture_address
from dashboard.figures.shading import legend_gradient
from dashboard.figures.theme import LEAK_SHADE
from dashboard.state.secret import SecretState
from dashboard.state.secret_picture import HEIGHT, PICTURE_BYTES, WIDTH

SENDING, SHADING = Slices("secret"), Slices("leak")
BLANK = picture_address(bytes(PICTURE_BYTES))
BIT_KINDS = {"message": "Message bits", "random": "Random bits", "frozen": "Frozen bits"}
_ALLOWANCES = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1)
_WORST_CASE = (
    "Until she is dragged, Eve is the worst case that was planned for, and hears more than the map shows."
)


def secret_fields(state: SecretState) -> dict[str, Field]:
    """The fields ``words``, ``boost``, ``allowance`` and ``ordinary``."""
    secret, stops = state.secret, [step / 2 for step in range(41)]
    return by_name(
        Field("words", "Your secret", "text", "" if secret.picture else secret.words),
        Field("boost", "Eve's antenna", "slider", secret.listener.boost_db, note="dB better", stops=stops),
        Field("allowance", "Allowed leak", "slider", secret.allowance, note="per hop", stops=_ALLOWANCES),
        Field("ordinary", "Use an ordinary code, with no random bits", "switch", secret.ordinary),
    )


def redesign_button() -> html.Button:
    """The button that designs the code for the listener."""
    return button("redesign", "Redesign for this Eve", icon="bi-shield-lock", primary=True, edit="redesign")


def picture_card(name: str, title: str, below: Component | None = None) -> html.Div:
    """The picture of ``"alice"``, ``"bob"`` or ``"eve"``. ``below`` takes the place of the verdict."""
    image = html.Img(id=f"{name}-picture", src=BLANK, alt="", width=WIDTH, height=HEIGHT)
    verdict = html.P([html.B(id=f"{name}-verdict"), " ", html.Span(id=f"{name}-detail")], className="verdict")
    cover = None if name == "alice" else html.Span("Sending…", id=f"{name}-cover")
    frame = html.Div([image, cover], className="secret-frame")
    return html.Div(
        [html.H2(title), frame, below or verdict], id=f"{name}-card", className=f"panel secret-{name}"
    )


def pictures(below_alice: Component | None = None, *, sending: bool = True) -> html.Div:
    """The three pictures: Alice's, Bob's and Eve's guess. This module's other parts need them on the page.

    A callback fills them in, unless ``sending`` is false because the page does so itself.
    """
    parts = [
        picture_card("alice", "Alice sends", below_alice),
        picture_card("bob", "Bob gets"),
        picture_card("eve", "Eve's best guess"),
        html.P(id="secret-problem", role="alert", hidden=True),
        html.P(id="secret-status", role="status", className="visually-hidden"),
        dcc.Store(id="words-to-draw"),
        dcc.Store(id="words-drawn"),
        *(SENDING.stores() if sending else ()),
    ]
    return html.Div(parts, className="secret-pictures")


def leak_map_panel() -> html.Section:
    """The map, shaded by what Eve would learn at each place."""
    bands = html.I(style={"background": legend_gradient(LEAK_SHADE)})
    scale = [html.Span("a little"), bands, html.Span("everything")]
    key = html.P(["In the shading she learns ", html.Span(scale)], id="leak-legend", hidden=True)
    area = html.Div(html.Div(id="map"), id="map-area")
    whole = panel("", area, tools=[key, *SHADING.stores()], name="map")
    whole.className += " leak-map"  # type: ignore[attr-defined]
    return whole


def code_summary(*, with_map: bool = True) -> html.Div:
    """The code's rate and leak, and the bar that shows where its bits went."""
    bar = [html.I(id=f"bits-{kind}", className=f"bits-{kind}") for kind in BIT_KINDS]
    key = [
        html.Li(
            [html.I(className=f"bits-{kind}"), html.B(id=f"share-{kind}"), *term(kind, "bits", entry)],
        )
        for kind, entry in BIT_KINDS.items()
    ]
    parts = [
        html.P([html.Span(id="code-rate"), " ", html.B(id="code-leak")], id="code-line"),
        html.Div(bar, className="bits-bar", **attributes(aria_hidden="true")),
        html.Ul(key, className="bits-key", **attributes(aria_label="Where the bits went")),
    ]
    price, notes = html.P(id="code-price", hidden=True), html.P(id="code-notes", className="caption")
    worst_case = html.P(_WORST_CASE, id="worst-case", className="caption", hidden=True) if with_map else None
    return html.Div(
        [price, html.Div(parts, id="code-figures", hidden=True), worst_case, notes], id="code-summary"
    )


def small_print(*more: Component | str) -> html.P:
    """What the leak means for a message that can be guessed, and the chance that the picture arrives."""
    return html.P([html.Span(id="code-small-print"), *more], className="caption secret-small-print")


def secret_panels(*, with_map: bool) -> html.Div:
    """The pictures over the code's summary, and the map if it is wanted."""
    summary = panel("The code", code_summary(with_map=with_map), small_print(), name="code")
    parts = [pictures(), leak_map_panel() if with_map else None, summary]
    return html.Div(parts, className="secret-panels", **attributes(data_map=str(with_map).lower()))
