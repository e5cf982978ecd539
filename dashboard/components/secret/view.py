"""What the pictures, the code's summary and the map show for a state."""

import random
from typing import Any

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.glossary import with_terms
from dashboard.components.page_update import PageUpdate
from dashboard.components.secret import sentences
from dashboard.components.secret.layout import BIT_KINDS, BLANK
from dashboard.components.secret.simulation import Simulated, listening_of, simulated_at_once
from dashboard.figures.bitmaps import picture_address
from dashboard.figures.map import map_picture
from dashboard.figures.map_labels import parts_that_add_up
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import Listener, SecretState
from dashboard.state.solved import solved_at_once, worst_position
from secrelay_core.model.geometry import Bearing, zone_edge
from secrelay_core.wiretap.code import Code
from secrelay_core.wiretap.sending import wrong_share

# The planned Eve is drawn to the left of Alice, which suits a wide map under the pictures.
_PLANNED_BEARING = Bearing(0, 172.0)


def waiting_props(*, waiting: bool) -> Props:
    """What is shown of an earlier state fades until the simulation has caught up."""
    return {name: {"aria-busy": str(waiting).lower()} for name in ("bob-card", "eve-card", "code-summary")}


def _copy_props(name: str, picture: bytes, errors: float, verdict: tuple[str, str]) -> Props:
    about = f"{name.title()}'s picture. {verdict[0]}. {verdict[1]}"
    return {
        f"{name}-picture": {"src": picture_address(picture), "alt": about, "data-errors": f"{errors:.6g}"},
        f"{name}-verdict": {"children": f"{verdict[0]}."},
        f"{name}-detail": {"children": verdict[1]},
    }


def _eve_props(result: Simulated) -> Props:
    overheard, outage = result.overheard, result.outage_chance
    errors = wrong_share(result.sent.message, overheard.guess)
    verdict, detail = sentences.eve_verdict(overheard, errors, outage)
    if result.beliefs:
        detail = sentences.pick_sentence(result.beliefs)
    return _copy_props("eve", overheard.guess, errors, (verdict, detail)) | {
        "code-leak": {
            "children": sentences.leak_sentence(overheard, outage),
            "data-value": f"{overheard.leak:.6g}",
        },
        "code-small-print": {"children": sentences.small_print(result.sent, overheard, outage)},
    }


def _code_props(code: Code) -> Props:
    props: Props = {
        "code-figures": {"hidden": False},
        "code-rate": {
            "children": with_terms(sentences.rate_sentence(code), "code"),
            "data-value": str(code.rate),
        },
        "code-notes": text_or_hidden(" ".join(code.notes)),
    }
    shares = parts_that_add_up([100 * count / code.coded_bits for count in code.bits], 100, decimals=0)
    for kind, count, share in zip(BIT_KINDS, code.bits, shares, strict=True):
        props[f"bits-{kind}"] = {"style": {"flexGrow": count}, "hidden": not count}
        props[f"share-{kind}"] = {"children": f"{share or ('under 1' if count else 0)}\N{NO-BREAK SPACE}%"}
    return props


def copies_props(result: Simulated) -> Props:
    """Bob's and Eve's pictures. These properties can be set while something is held."""
    sent = result.sent
    errors = wrong_share(sent.message, sent.received)
    props = _copy_props("bob", sent.received, errors, sentences.bob_verdict(sent, errors))
    props |= _eve_props(result)
    props |= {
        "bob-cover": text_or_hidden(""),
        "eve-cover": text_or_hidden(""),
        "secret-problem": text_or_hidden(""),
    }
    return props | waiting_props(waiting=False)


def result_props(result: Simulated) -> Props:
    """Bob's and Eve's pictures, and the code's figures."""
    return copies_props(result) | _code_props(result.sent.code)


def unsent_props(reason: str) -> Props:
    """Two empty pictures, and the reason."""
    props: Props = {
        "secret-problem": text_or_hidden(reason),
        "code-figures": {"hidden": True},
        "code-notes": text_or_hidden(""),
        "code-small-print": {"children": ""},
    }
    for name in ("bob", "eve"):
        props |= {
            f"{name}-picture": {"src": BLANK, "alt": "", "data-errors": None},
            f"{name}-cover": text_or_hidden("Nothing is sent"),
            f"{name}-verdict": {"children": ""},
            f"{name}-detail": {"children": ""},
        }
    return props | waiting_props(waiting=False)


def listener_map(state: SecretState, *, movable: bool) -> dict[str, Any]:
    """The map with Eve where she listens from. Only she can be dragged, unless all are ``movable``."""
    scenario, secret = state.planned_scenario, state.secret
    planned = scenario.eve.position
    if scenario.eve.areas:
        planned = worst_position(scenario)
    elif scenario.eve.csi == "partial":
        planned = zone_edge(scenario.layout, scenario.eve.distance, _PLANNED_BEARING)
    return map_picture(
        solved_at_once(scenario, state.method),
        secret.listener.position or planned,
        listener=True,
        boost_db=secret.listener.boost_db - secret.planned.boost_db,
        movable=None if movable else ["eve"],
        rates=False,
        diagram=True,
    )


def sent_props(state: SecretState) -> Props:
    """Alice's picture, or a request that the browser draw her words."""
    secret = state.secret
    if secret.awaits_drawing:  # a store ignores data that it has, so each request differs
        return {"words-to-draw": {"data": {"words": secret.words, "request": random.random()}}}
    about = "Your picture." if secret.picture else f"The words “{secret.words}”."
    return {
        "alice-picture": {"src": picture_address(secret.message), "alt": about},
        "words-to-draw": {"data": None},
    }


def show_secret(state: SecretState, *, movable: bool = False) -> PageUpdate:
    """What is shown at once for a settled state. With ``movable``, all nodes can be dragged.

    The callbacks of this package send the picture if that has not been done.
    """
    secret, listening = state.secret, listening_of(state)
    is_planned = secret.listener == secret.planned and not secret.ordinary
    is_worst_case = not (secret.listener.position or state.scenario.gains or state.scenario.knows_eve)
    task = "Drag Eve anywhere" if secret.listener.position else "Drag Eve closer"
    props: Props = {
        **sent_props(state),
        "redesign": {"aria-disabled": str(is_planned).lower()},
        "map-title": {"children": "Your gains have no map" if state.scenario.gains else task},
        "worst-case": {"hidden": is_planned or not is_worst_case},
    }
    if secret.planned == Listener():
        props["code-price"] = text_or_hidden("")
    result = None if secret.awaits_drawing else simulated_at_once(listening, may_listen=not TRAFFIC.crowded)
    props |= result_props(result) if result else waiting_props(waiting=True)
    return PageUpdate(props, listener_map(state, movable=movable))


def held_secret(state: SecretState, *, movable: bool = False) -> PageUpdate:
    """What is shown while Eve or a slider is held. In a crowd her picture waits for the release."""
    result = simulated_at_once(listening_of(state), may_listen=not TRAFFIC.crowded)
    return PageUpdate(_eve_props(result) if result else {}, listener_map(state, movable=movable))
