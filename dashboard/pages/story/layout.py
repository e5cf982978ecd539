"""The Story page's layout. It holds every scene's elements, so changing scene only changes properties."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, icon_of
from dashboard.components.fields import Field
from dashboard.components.glossary import term
from dashboard.components.header import page_link
from dashboard.components.secret.heat_map import heat_map_key
from dashboard.components.secret.layout import pictures
from dashboard.lessons.expressions import words_and_numbers
from dashboard.lessons.story import MOST_BARS, MOST_BUTTONS, Story
from dashboard.pages.sharing import share_button

_PLAIN_CAPTION_PARTS = 5  # in the plain caption, which is shown when none of a scene's is true


def caption_part_count(story: Story) -> int:
    """How many elements a caption needs during a drag: one for each number and each run of words."""
    counts = (
        len(words_and_numbers(each.caption, scene.placeholder_values))
        for scene in story.scenes
        for each in scene.captions.values()
    )
    return max(_PLAIN_CAPTION_PARTS, *counts)


def _title_and_captions(story: Story) -> html.Div:
    """The title and captions. A drag can change only text, so its caption has an element for each part."""
    parts = [
        (html.B if index % 2 else html.Span)(id=f"held-{index}") for index in range(caption_part_count(story))
    ]
    captions = [
        html.H1(id="scene-title", **attributes(aria_live="polite")),
        html.P(id="scene-caption", role="status"),
        html.P(parts, id="held-caption", hidden=True),
        html.P(id="scene-conclusion"),
        html.P(id="scene-warning", className="field-error", role="alert"),
    ]
    marks = attributes(aria_label="Caption")
    return html.Div(captions, id="scene-words", role="group", tabIndex=0, **marks)


def _bar(index: int) -> html.Li:
    track = html.Span(html.I(id=f"bar-{index}-fill"), className="bar-track")
    return html.Li(
        [html.Span(id=f"bar-{index}-label"), track, html.B(id=f"bar-{index}-rate")], id=f"bar-{index}"
    )


def _rate_panel() -> html.Div:
    headline = [
        html.H2([*term("Secrecy rate", "story"), ", Alice to Bob"]),
        html.Div(
            [html.Span(id="secrecy-rate"), html.Span(id="rate-unit", className="unit")], className="headline"
        ),
        html.P(id="method-note", className="caption"),
    ]
    bars = html.Ul([_bar(index) for index in range(MOST_BARS)], id="scene-bars")
    return html.Div([html.Div(headline), bars], id="scene-rate", className="panel")


def _controls(controls: Mapping[str, Field]) -> html.Div:
    fields = [html.Div(field.component(), id=f"{field.id}-place") for field in controls.values()]
    buttons = [button("move", "", edit="button", value=str(index + 1)) for index in range(MOST_BUTTONS)]
    return html.Div(
        [html.P(id="scene-hint"), *fields, html.Div(buttons, id="scene-buttons")], id="scene-controls"
    )


def _scene_button(story: Story, position: int) -> html.Button:
    keys = ["Home"] * (position == 1) + ["End"] * (position == len(story.scenes))
    label = f"Scene {position}: {story.scenes[position - 1].title}"
    marks = attributes(data_edit="scene", data_keys=" ".join(keys) or None, aria_label=label)
    return html.Button(id=f"scene-{position}", type="button", value=str(position), title=label, **marks)


def _navigation(story: Story) -> html.Nav:
    back, onward = "ArrowLeft PageUp Shift+Space", "Space ArrowRight PageDown"
    parts = [
        button("back", "Back", icon="bi-chevron-left", labelled=False, edit="back", keys=back),
        html.Div([_scene_button(story, index + 1) for index in range(len(story.scenes))], id="scene-dots"),
        button("next", "Next", icon="bi-chevron-right", primary=True, edit="next", keys=onward),
        page_link("Explore", "./", id="story-end", className="btn btn-sm btn-primary"),
    ]
    return html.Nav(parts, id="scene-steps", **attributes(aria_label="Scenes"))


def _tools() -> html.Div:
    leave: list[Component | str] = [icon_of("bi-x-lg"), "Leave"]
    parts = [
        button(
            "reset",
            "Put everything back",
            icon="bi-arrow-counterclockwise",
            labelled=False,
            edit="reset",
            keys="r",
        ),
        share_button(labelled=False),
        button(
            "theme", "Switch between light and dark", icon="bi-circle-half", labelled=False, id="story-theme"
        ),
        page_link(leave, "./", id="story-leave", className="btn btn-sm btn-quiet", data_keys="Escape"),
    ]
    return html.Div(parts, id="story-tools")


def story_page(story: Story, controls: Mapping[str, Field]) -> html.Div:
    """The Story page's layout. ``controls`` are the fields of all the scenes, of which each shows its own."""
    parts = [
        html.P([html.B(id="scene-count"), html.Span(story.title)], id="story-title"),
        _tools(),
        _title_and_captions(story),
        html.Div([html.Div(pictures(sending=False), id="scene-pictures"), _rate_panel()], id="scene-result"),
        html.Div([html.Div(id="map"), heat_map_key()], id="scene-map", className="panel"),
        _controls(controls),
        _navigation(story),
    ]
    return html.Div(parts, id="scene", **attributes(data_swipe=""))
