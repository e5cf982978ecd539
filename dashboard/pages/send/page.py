"""The Send page. Its own choices go after the address's "#", and the scenario stays before it."""

from collections.abc import Mapping
from typing import Any

from dash import Dash, Input
from dash.development.base_component import Component

from dashboard.components.fields import Field
from dashboard.components.page_update import PageUpdate
from dashboard.components.secret.layout import secret_fields
from dashboard.components.secret.view import held_secret, show_secret
from dashboard.pages.page import Page
from dashboard.pages.send.layout import send_page
from dashboard.state.secret import SecretState, secret_edited
from dashboard.state.secret_address import from_fragment, to_fragment
from dashboard.state.secret_picture import HEIGHT, WIDTH
from dashboard.state.state import AppState


class SendPage(Page[SecretState]):
    """Three pictures, and an Eve who is free to move."""

    name, route, title, order, state_type = "send", "/send", "Send", 3, SecretState

    def open(self, state: AppState, fragment: str) -> SecretState:
        return SecretState(**dict(state), secret=from_fragment(fragment))

    def address(self, state: SecretState) -> tuple[AppState, str]:
        return state, to_fragment(state.secret)

    def layout(self, state: SecretState) -> Component:
        return send_page(self.fields(state))

    def install(self, app: Dash) -> None:
        app.clientside_callback(
            f"file => secrelay.then(page => file && page.sendPicture(file, {WIDTH}, {HEIGHT}))",
            Input("picture-upload", "contents"),
            prevent_initial_call=True,
        )

    def fields(self, state: SecretState) -> Mapping[str, Field]:
        return secret_fields(state)

    def edit(self, state: SecretState, name: str, value: Any) -> SecretState:
        return secret_edited(state, name, value)

    def show(self, state: SecretState, memo: Mapping[str, Any]) -> PageUpdate:
        update, secret = show_secret(state), state.secret
        untouched = secret == secret.restarted()
        update.props["restart"] = {"aria-disabled": str(untouched).lower()}
        update.classes = "fits-window"
        return update

    def held(self, state: SecretState, memo: Mapping[str, Any]) -> PageUpdate:
        return held_secret(state)
