"""What a scene shows, when its state has settled and while something is held."""

import re
from typing import Any

from dash import html

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.glossary import with_terms
from dashboard.components.page_update import PageUpdate
from dashboard.components.secret.heat_map import heat_map_props, with_traced_paths
from dashboard.components.secret.view import (
    copies_props,
    listener_map,
    sent_props,
    unsent_props,
    waiting_props,
)
from dashboard.figures.map import map_picture
from dashboard.figures.map_frames import map_frames
from dashboard.lessons.narration import Narration
from dashboard.lessons.scene_values import CaseValues, NotSentYet
from dashboard.lessons.story import MOST_BARS, MOST_BUTTONS, Scene, Story
from dashboard.pages.story.layout import caption_part_count
from dashboard.pages.story.state import StoryState
from dashboard.state.edits import eve_position
from dashboard.state.secret import SecretState
from dashboard.state.wording import in_rate_unit, rate_in, rate_unit
from secrelay_core import InputError
from secrelay_core.allocation.methods import METHODS
from secrelay_core.model.geometry import locate, zone_edge

_PAST_THE_EDGE = 1.025  # of the zone's radius
_SHADING_KEY = ["The deeper the shading, the more a listener there would learn", "Shading: where it leaks"]


def _same_case(first: SecretState, second: SecretState) -> bool:
    return all(getattr(first, name) == getattr(second, name) for name in ("scenario", "method", "secret"))


def _rate_props(narration: Narration) -> Props:
    now, bars = narration.now, narration.bars()
    scenario = now.state.scenario
    props: Props = {
        "secrecy-rate": {"children": rate_in(scenario, now["rate"]), "data-value": repr(float(now["rate"]))},
        "rate-unit": {"children": rate_unit(scenario)},
        "method-note": {"children": f"by {METHODS[now.state.method].label}"},
        **{f"bar-{index}": {"hidden": True} for index in range(len(bars), MOST_BARS)},
    }
    lengths = [in_rate_unit(case.state.scenario, case["rate"]) for _, case in bars]
    for index, ((label, case), length) in enumerate(zip(bars, lengths, strict=True)):
        props |= {
            f"bar-{index}": {"hidden": False, "className": "current" * _same_case(case.state, now.state)},
            f"bar-{index}-label": {"children": label},
            f"bar-{index}-fill": {"style": {"width": f"{length / (max(lengths) or 1):.1%}"}},
            f"bar-{index}-rate": {"children": rate_in(case.state.scenario, case["rate"])},
        }
    return props


def _picture_props(now: CaseValues) -> Props:
    try:
        return copies_props(now.simulation) if now.simulation else unsent_props("")
    except NotSentYet:
        return waiting_props(waiting=True)


def _pictures_map(narration: Narration) -> dict[str, Any]:
    """The map under the pictures, framed to the zone's edge: zooming in on Eve would hide her approach."""
    picture, scenario = listener_map(narration.now.state, movable=True), narration.now.state.planned_scenario
    first = narration.values["start"].state.secret.listener.position
    if picture["zone"] and first and not scenario.site:
        layout, (x, y) = scenario.layout, picture["nodes"]["eve"]["at"]
        edge = zone_edge(layout, _PAST_THE_EDGE * scenario.eve.distance, locate(layout, first)[1])
        devices = (*layout.relays, *(jammer.position for jammer in scenario.jammers))
        frames = map_frames(layout.model_copy(update={"relays": devices}), edge, labelled=False)
        (left, bottom), (right, top) = frames["whole"]
        if left <= x <= right and bottom <= y <= top:
            picture["frames"] = frames
    return picture


def _map_and_result(narration: Narration) -> PageUpdate:
    """The scene's map, with either the rate or the three pictures."""
    now = narration.now
    if narration.scene.show == "pictures":
        props, picture = _picture_props(now), _pictures_map(narration)
    else:
        rates = now.state.scenario.site is None  # the relays' figures would hide a site's walls
        props = _rate_props(narration)
        picture = map_picture(now.solved, eve_position(now.state), rates=rates, diagram=True)
    if now.state.scenario.site:
        picture = with_traced_paths(picture, now.solved)
    if narration.scene.heat_map:
        picture["key"]["sum"] = picture["key"]["crowded"] = _SHADING_KEY
    return PageUpdate(props, picture)


def _caption_parts(narration: Narration) -> list[str]:
    """The caption's words and numbers. A number stays on one line with the next word, usually its unit."""
    return [re.sub(r"^ |(?<=\d) (?=%)", "\N{NO-BREAK SPACE}", part) for part in narration.caption_parts()]


def _caption(parts: list[str]) -> list[Any]:
    return [
        html.B(part) if index % 2 else html.Span(with_terms(part, f"caption-{index}"))
        for index, part in enumerate(parts)
    ]


def _is_pressed(scene: Scene, state: SecretState, index: int) -> bool:
    try:
        return _same_case(scene.changed(state, scene.buttons[index].change, "change"), state)
    except InputError:
        return False


def _button_props(scene: Scene, state: SecretState) -> Props:
    props: Props = {f"move-{index + 1}": {"hidden": True} for index in range(MOST_BUTTONS)}
    for index, each in enumerate(scene.buttons):
        props[f"move-{index + 1}"] = {
            "hidden": False,
            "aria-pressed": str(_is_pressed(scene, state, index)).lower(),
        }
        props[f"move-{index + 1}-label"] = {"children": each.label}
    return props


def _navigation_props(position: int, count: int) -> Props:
    """Back, Next and the dots. Neither button is ever removed, or a slider would take a clicker's keys."""
    return {
        "scene-count": {"children": f"{position} of {count}"},
        "back": {"aria-disabled": str(position == 1).lower()},
        "next": {"aria-disabled": str(position == count).lower()},
        "story-end": {"hidden": position < count},
        **{
            f"scene-{each}": {"aria-current": "step" if each == position else "false"}
            for each in range(1, count + 1)
        },
    }


def _warning(narration: Narration) -> str:
    """A warning if the scene is as it opened and its own caption is false, and otherwise nothing."""
    if not _same_case(narration.now.state, narration.values["start"].state):
        return ""
    claims = ", and that ".join(narration.false_claims(narration.scene))
    return claims and f"Take care: the computed numbers contradict this scene's claim that {claims}."


def show_scene(story: Story, state: StoryState) -> PageUpdate:
    """The update for a settled scene. Its caption and pictures come in one reply, so they change together."""
    narration = Narration(story, state.scene, state)
    scene, update = narration.scene, _map_and_result(narration)
    layout = "site" if state.scenario.site and scene.show == "rate" else "usual"
    update.props |= {
        "scene": {"data-scene": str(state.scene), "data-show": scene.show, "data-layout": layout},
        "scene-title": {"children": scene.title},
        "scene-caption": {"children": _caption(_caption_parts(narration)), "hidden": False},
        "held-caption": {"hidden": True},
        "scene-warning": text_or_hidden(_warning(narration)),
        "scene-conclusion": text_or_hidden(scene.conclusion and with_terms(scene.conclusion, "conclusion")),
        "scene-hint": text_or_hidden(scene.hint),
        **(sent_props(state) if scene.show == "pictures" else {}),
        **heat_map_props(wanted=scene.heat_map),
        **_button_props(scene, state),
        **_navigation_props(state.scene, len(story.scenes)),
    }
    update.classes, update.title, update.subject = "telling", scene.title, f"{state.story}/{state.scene}"
    return update


def held_scene(story: Story, state: StoryState) -> PageUpdate:
    """The map, the numbers and the caption while a node or a slider is held."""
    narration = Narration(story, state.scene, state, held=True)
    update, parts = _map_and_result(narration), _caption_parts(narration)
    parts += [""] * (caption_part_count(story) - len(parts))
    update.props |= {f"held-{index}": {"children": part} for index, part in enumerate(parts)}
    update.props |= {"scene-caption": {"hidden": True}, "held-caption": {"hidden": False}}
    return update
