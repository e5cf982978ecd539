"""Buttons, panels and dialogs."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

#: Properties to set on components, by the id of each.
Props: TypeAlias = dict[str, dict[str, Any]]
AnyComponent = TypeVar("AnyComponent", bound=Component)


def attributes(**named: object) -> dict[str, Any]:
    """Turn ``data_field="x"`` into ``{"data-field": "x"}``, leaving out values that are None."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def icon_of(icon: str) -> html.I:
    """A decorative Bootstrap icon, such as ``"bi-download"``."""
    return html.I(className=f"bi {icon}", **attributes(aria_hidden="true"))


def button(
    action: str,
    label: str,
    *,
    icon: str = "",
    labelled: bool = True,
    primary: bool = False,
    edit: str | None = None,
    value: str | None = None,
    keys: str | None = None,
    id: str | dict[str, str] | None = None,
) -> html.Button:
    """A button. Its id is ``action`` unless another is given, so a callback can read its ``n_clicks``.

    With ``edit``, pressing it sends that edit to the state, with ``value``, and needs no callback.
    ``keys`` press it from the keyboard while it is on view, as in ``"Space ArrowRight Control+z"``.
    If it is not ``labelled``, it shows only its icon, and the label becomes its tooltip.
    """
    own_id = id or (f"{action}-{value}" if value else action)
    caption_id: dict[str, Any] = {"id": f"{own_id}-label"} if isinstance(own_id, str) else {}
    return html.Button(
        [icon_of(icon) if icon else None, html.Span(label, **caption_id) if labelled else None],
        id=own_id,
        type="button",
        title=None if labelled else label,
        value=value,
        className=f"btn btn-sm {'btn-primary' if primary else 'btn-quiet'}",
        **attributes(
            data_action=action, data_edit=edit, data_keys=keys, aria_label=None if labelled else label
        ),
    )


def panel(
    title: str | Component | list[Any],
    *children: Component | None,
    tools: Sequence[Component] = (),
    name: str = "",
) -> html.Section:
    """A titled card. With a ``name``, its id is ``panel-<name>`` and its heading's is ``<name>-title``."""
    heading = html.H2(title, **attributes(id=f"{name}-title" if name else None))
    head = html.Div([heading, html.Div(list(tools), className="panel-tools")], className="panel-head")
    own_id = f"panel-{name}" if name else None
    return html.Section([head, *children], className=f"panel {own_id or ''}".strip(), **attributes(id=own_id))


def dialog(name: str, title: str, *children: Component, size: str | None = None) -> dbc.Modal:
    """A dialog with the id ``<name>-dialog``. A callback can fill ``<name>-body`` when it opens."""
    header = dbc.ModalHeader(dbc.ModalTitle(title, id=f"{name}-heading", tag="h2"))
    return dbc.Modal(
        [header, dbc.ModalBody(list(children), id=f"{name}-body")],
        id=f"{name}-dialog",
        labelledby=f"{name}-heading",
        size=size,
        centered=True,
        fade=False,
    )


def text_or_hidden(text: Any) -> dict[str, Any]:
    """The properties of an element that shows ``text``, and is hidden while there is none."""
    return {"children": text, "hidden": not text}


def with_props(layout: AnyComponent, props: Mapping[str, Mapping[str, Any]]) -> AnyComponent:
    """A new layout with ``props`` already set on its components, so that it arrives complete."""
    own_id = getattr(layout, "id", None)
    for name, value in props.get(own_id, {}).items() if isinstance(own_id, str) else ():
        setattr(layout, name, value)
    children = getattr(layout, "children", None)
    for child in children if isinstance(children, list | tuple) else [children]:
        if isinstance(child, Component):
            with_props(child, props)
    return layout
