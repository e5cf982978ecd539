"""Designing the code, sending the picture and listening to it, with caches of bounded size."""

import threading
from typing import Any, NamedTuple, TypeAlias

from cachetools import LRUCache, cached

from dashboard.server import page_limits
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.secret import SecretState
from dashboard.state.secret_picture import words_picture
from dashboard.state.solved import quick_method
from secrelay_core import Scenario
from secrelay_core.explain.coverage import without_eve
from secrelay_core.model.geometry import Position
from secrelay_core.wiretap.code import DEFAULT_LEAK, Code, design
from secrelay_core.wiretap.eavesdropping import Overheard, overhear
from secrelay_core.wiretap.guessing import beliefs
from secrelay_core.wiretap.leak_map import LeakMap
from secrelay_core.wiretap.listener import gains_of_listener
from secrelay_core.wiretap.transmission import Transmission, transmit

_LEAST_SIZE = 2**15  # what a small entry counts as, in coded bits
#: Eve's probability for each message that she suspects, with the real one first.
Beliefs: TypeAlias = tuple[tuple[str, float], ...]


class Plan(NamedTuple):
    """All that a code depends on."""

    scenario: Scenario
    method: str
    ordinary: bool
    allowance: float = DEFAULT_LEAK


class Listening(NamedTuple):
    """All that Eve's guess depends on. ``boost_db`` is over what the plan allows for.

    If she has ``suspects`` to weigh, the first is the name of the real message.
    """

    plan: Plan
    message: bytes
    position: Position | None
    boost_db: float
    suspects: tuple[str, ...] = ()


class Simulated(NamedTuple):
    """A picture that has been sent, and what Eve made of it. A ``placed`` Eve has fading of her own."""

    sent: Transmission
    overheard: Overheard
    placed: bool
    beliefs: Beliefs = ()

    @property
    def outage_chance(self) -> float:
        """The chance that fading voids the bound. A placed Eve's bound is for the fading that she has."""
        return 0.0 if self.placed else self.sent.code.outage_chance


def listening_of(state: SecretState) -> Listening:
    """What a state asks to be simulated."""
    secret = state.secret
    method = state.method if state.method in OWN_METHODS else quick_method(state.method)
    plan = Plan(state.planned_scenario, method, secret.ordinary, secret.allowance)
    boost_db = secret.listener.boost_db - secret.planned.boost_db
    real = "your picture" if secret.picture else secret.words
    suspects = tuple(dict.fromkeys([real, *secret.suspects])) if secret.suspects else ()
    return Listening(plan, secret.message, secret.listener.position, boost_db, suspects)


def _coded_bits(sent: Transmission) -> int:
    return sent.blocks * sent.code.coded_bits


_LOCK = threading.Lock()
_CODES: LRUCache[Any, Code] = LRUCache(
    page_limits.CACHED_CODED_BITS, lambda code: max(code.coded_bits, _LEAST_SIZE)
)
_SENT: LRUCache[Any, Transmission] = LRUCache(
    page_limits.CACHED_CODED_BITS, lambda sent: max(_coded_bits(sent), _LEAST_SIZE)
)
_OVERHEARD: LRUCache[Any, tuple[Overheard, Beliefs]] = LRUCache(256)
_LEAK_MAPS: LRUCache[Any, tuple[LeakMap, int]] = LRUCache(
    page_limits.CACHED_CODED_BITS, lambda entry: max(entry[1], _LEAST_SIZE)
)


@cached(_CODES, key=lambda plan: plan, lock=_LOCK)
def code_for(plan: Plan) -> Code:
    """The code. One that is too large for a page raises ``InputError``."""
    return design(
        plan.scenario, plan.method, plan.allowance, plan.ordinary, most_bits=page_limits.PAGE_BLOCK_BITS
    )


@cached(_SENT, key=lambda *key: key, lock=_LOCK)
def _sent(plan: Plan, message: bytes) -> Transmission:
    return transmit(code_for(plan), message, most_bits=page_limits.PAGE_SENT_BITS)


@cached(_LEAK_MAPS, key=lambda *key: key, lock=_LOCK)
def _leak_map(plan: Plan, message: bytes) -> tuple[LeakMap, int]:
    """The map, with the size of the code that it keeps alive."""
    code = code_for(plan)
    return LeakMap(transmit(code, message, most_bits=page_limits.PAGE_SENT_BITS, dry=True)), code.coded_bits


def leak_map(listening: Listening) -> LeakMap:
    """The leak at every position. It depends on the message's size only, so all pictures share it."""
    return _leak_map(listening.plan, bytes(len(listening.message)))[0]


def shading_map(plan: Plan) -> LeakMap:
    """The leak that shades a map. Raises ``InputError`` if there is none.

    Where nothing can be sent in secret, it is what would leak if Alice sent regardless. The leak, as a share
    of the message, does not depend on its size, so a message of one byte will do.
    """
    if code_for(plan).reason:
        plan = plan._replace(scenario=without_eve(plan.scenario))
    return _leak_map(plan, bytes(1))[0]


def has_shading_map(plan: Plan) -> bool:
    """Whether a plan sends something, and its :func:`shading_map` is in the cache."""
    with _LOCK:
        return (plan, bytes(1)) in _LEAK_MAPS


@cached(_OVERHEARD, key=lambda listening: listening, lock=_LOCK)
def _overheard(listening: Listening) -> tuple[Overheard, Beliefs]:
    sent, suspects = _sent(listening.plan, listening.message), listening.suspects
    gain = gains_of_listener(sent.code, listening.position, listening.boost_db)
    chances = beliefs(sent, [sent.message, *map(words_picture, suspects[1:])], gain) if suspects else []
    return overhear(sent, gain), tuple(zip(suspects, chances, strict=True))


def simulated(listening: Listening) -> Simulated:
    """The whole simulation, which is optional work. Raises ``InputError`` if nothing can be sent."""
    overheard, chances = _overheard(listening)
    return Simulated(
        _sent(listening.plan, listening.message), overheard, listening.position is not None, chances
    )


def simulated_at_once(listening: Listening, *, may_listen: bool) -> Simulated | None:
    """What can be had with no wait, or None.

    With ``may_listen``, Eve listens to a small transmission that is in the cache, unless she has suspects.
    """
    with _LOCK:
        sent, heard = _SENT.get((listening.plan, listening.message)), _OVERHEARD.get(listening)
    if sent and may_listen and not listening.suspects and _coded_bits(sent) <= page_limits.HELD_SENT_BITS:
        heard = heard or _overheard(listening)
    return Simulated(sent, heard[0], listening.position is not None, heard[1]) if sent and heard else None
