"""The parameter table, which describes each field of a scenario once.

Controls, sweep menus, axis titles, comparisons and docs/parameters.md all come from it. To add a field,
declare it in the scenario with its limit, and give it a row here.
"""

from dataclasses import replace

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model import conditions as when
from secrelay_core.model import limits
from secrelay_core.model.parameter import Parameter
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import MAP_UNITS, NOISE_POWERS

_DISTANCES = (*(tenth / 10 for tenth in range(3, 31)), 3.2, 3.4, 3.6, 3.8, 4, 4.5, 5, 6, 7, 8, 10, 12, 15, 20)
_METRES = (
    *range(1, 10),
    *range(10, 30, 2),
    *range(30, 100, 5),
    *range(100, 300, 20),
    *range(300, 1000, 100),
    *range(1000, 3001, 500),
)
_POWERS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 20, 30, 50, 100, 300, 1000)
_CHANCES = (1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1)


def _budgets(both: Parameter) -> list[Parameter]:
    """A row that sets both budgets, and one for each."""
    first, second = f"{both.name}.1", f"{both.name}.2"
    alice, relay = "The power that she may spend on each relay.", "The power that it may spend to reach Bob."
    return [
        replace(both, parts=(first, second)),
        replace(both, name=first, label="Alice's budget", symbol="P_1", hint=alice),
        replace(both, name=second, label="Each relay's budget", symbol="P_2", hint=relay),
    ]


def _on_the_line(name: str, label: str, hint: str, symbol: str, examples: str) -> Parameter:
    return Parameter(
        f"line.{name}", label, hint, symbol, MAP_UNITS, allowed=limits.LAYOUT_DISTANCE,
        stops=(0.05, 0.1, 0.2, *_DISTANCES[:28]), radio_stops=_METRES, examples=examples,
        needs=(when.DRAWN, when.ON_A_LINE),
    )  # fmt: skip


# fmt: off
_EVE = [
    Parameter(
        "eve.distance", "Eve's least distance", "She is at least this far from Alice and from every relay.",
        "d_E", MAP_UNITS, allowed=limits.DISTANCE, stops=_DISTANCES, radio_stops=_METRES,
        examples="1:4:0.5, 5, 6, 8, 10", needs=(when.EVE_MODELLED, when.PARTIAL_CSI, when.NO_AREAS),
    ),
    Parameter(
        "eve.areas", "Eve's areas", "The places where she may be, in place of a least distance.",
        kind="table", blank="none", needs=(when.DRAWN, when.PARTIAL_CSI),
    ),
    Parameter(
        "eve.outage", "Outage probability", "The chance that Eve hears a channel better than planned.",
        "ε", "per channel", allowed=limits.OUTAGE, stops=_CHANCES, log=True,
        examples="1e-8, 1e-6, 1e-4, 1e-2, 0.1", needs=(when.EVE_MODELLED, when.PARTIAL_CSI),
    ),
    Parameter(
        "eve.csi", "Knowledge of Eve", "Whether her channel is known, or only how far away she stays.",
        kind="choice", choices={"partial": "Her distance only", "full": "Her channel too"},
        examples="partial, full", needs=(when.DRAWN,),
    ),
    Parameter(
        "eve.position", "Eve's position", "Where she stands, as x and y.",
        unit=MAP_UNITS, kind="point", needs=(when.DRAWN, when.FULL_CSI),
    ),
    Parameter(
        "eve.antennas", "Eve's antennas", "She adds up what they hear, as several listeners together could.",
        "L", allowed=limits.ANTENNAS, stops=(1, 2, 3, 4, 6, 8, 12, 16, 32, 64), log=True,
        examples="1, 2, 4, 8, 16", needs=(when.EVE_MODELLED,),
    ),
    Parameter(
        "eve.advantage_db", "Eve's advantage", "Above zero for a dish or a quiet receiver, below for walls.",
        unit="dB", allowed=limits.ADVANTAGE_DB, stops=tuple(range(-40, 31)),
        examples="-20:20:5", needs=(when.EVE_MODELLED,),
    ),
]

_CODING = [
    Parameter(
        "constellation", "Constellation", "The set of signals that a symbol can take. Gaussian has no limit.",
        kind="choice", choices={name: row.label for name, row in CONSTELLATIONS.items()},
        examples="qpsk, 16qam, gaussian",
    ),
    Parameter(
        "codeword_length", "Codeword length", "Short codewords arrive sooner, but carry less in each symbol.",
        "m", "symbols", allowed=limits.CODEWORD_LENGTH, blank="∞", log=True,
        stops=(*(2**exponent for exponent in range(3, 17)), None), examples="128, 512, 4096, inf",
    ),
    Parameter(
        "error_rate", "Codeword error rate", "The share of codewords that a receiver may lose.",
        "κ", allowed=limits.ERROR_RATE, stops=_CHANCES, log=True,
        examples="1e-9, 1e-7, 1e-5, 1e-3, 0.1", needs=(when.FINITE,),
    ),
    Parameter(
        "equivocation", "Required equivocation", "The share of the message that must stay hidden. 1 is all.",
        "θ", allowed=limits.EQUIVOCATION, stops=tuple(step / 20 for step in range(2, 21)),
        examples="0.5:1:0.1", needs=(when.FINITE, when.LEAKAGE_UNBOUNDED),
    ),
    Parameter(
        "penalty", "Length penalty", "The formula for the rate that a short codeword gives up.",
        kind="choice", choices={name: row.label for name, row in PENALTIES.items()},
        examples=", ".join(PENALTIES), needs=(when.FINITE,),
    ),
    Parameter(
        "leakage", "Leakage", "How far what Eve hears may depend on the message, in total variation.",
        "δ", allowed=limits.LEAKAGE, stops=_CHANCES, log=True,
        examples="1e-9, 1e-7, 1e-5, 1e-3, 0.1", needs=(when.FINITE, when.LEAKAGE_BOUNDED),
    ),
    Parameter(
        "signalling", "Signalling", "Whether rates and lengths count complex symbols or real dimensions.",
        kind="choice", choices={"complex": "Complex", "real": "Real"}, examples="complex, real",
    ),
]

_POWER = [
    *_budgets(Parameter(
        "power", "Both budgets", "The power that each hop may spend, over all its channels.",
        "P", NOISE_POWERS, allowed=limits.POWER, stops=_POWERS, log=True,
        examples="0.1, 0.3, 1, 3, 10, 30, 100", needs=(when.NO_RADIO,),
    )),
    *_budgets(Parameter(
        "radio.power_dbm", "Both budgets", "The power that each hop may spend. 0 dBm is 1 mW, and 20 is 100.",
        "P", "dBm", allowed=limits.POWER_DBM, stops=tuple(range(-40, 37)),
        examples="-30:30:10", needs=(when.RADIO,),
    )),
    Parameter(
        "channels", "Channels", "How many parallel channels, such as subcarriers, each link has.",
        "K", allowed=limits.CHANNELS, stops=(1, 2, 4, 8, 12, 16, 24, 32, 48, 64), log=True,
        examples="4, 8, 16, 32, 64", needs=(when.DRAWN,),
    ),
    Parameter(
        "snr_db", "Mean SNR at distance 1", "How far a signal of power 1 is above the noise, one unit away.",
        unit="dB", allowed=limits.SNR_DB, stops=tuple(range(-20, 41)),
        examples="-10:30:5", needs=(when.NO_RADIO, when.EVE_MODELLED),
    ),
]

_PROPAGATION = [
    Parameter(
        "path_loss", "Path-loss exponent", "How fast a signal weakens with distance. Free space has 2.",
        "η", allowed=limits.PATH_LOSS, stops=tuple(tenth / 10 for tenth in range(15, 61)),
        examples="2:5:0.5", needs=(when.EVE_MODELLED, when.NO_SITE),
    ),
    Parameter(
        "fading.k_factor", "Rician factor", "The direct path's power over that of the echoes. 0 is Rayleigh.",
        "K_R", allowed=limits.K_FACTOR, stops=(0, 0.5, 1, 2, 3, 5, 10, 20, 50, 100),
        examples="0, 1, 2, 5, 10, 20", needs=(when.EVE_MODELLED,),
    ),
    Parameter(
        "fading.delay_spread_ns", "Delay spread", "Of the echoes alone. The shorter, the more alike "
        "neighbouring channels fade. Leave it empty for independent channels.",
        "τ", "ns", allowed=limits.DELAY_SPREAD_NS, blank="independent channels", log=True,
        stops=(0, 10, 20, 30, 50, 100, 200, 300, 500, 1000, 3000, None),
        examples="10, 30, 100, 300, 1000", needs=(when.RADIO, when.DRAWN),
    ),
    Parameter(
        "seed", "Fading seed", "Picks the random fading. The same number gives the same fading.",
        allowed=limits.SEED, examples="0:4:1", needs=(when.DRAWN,),
    ),
    Parameter(
        "gains", "Own gains", "Your own channel gains, in place of the layout and the fading.",
        kind="table", blank="none",
    ),
]

_RADIO = [
    Parameter("radio", "Real radio", "Work in metres, dBm and Mbit/s, with real noise.", kind="switch"),
    Parameter(
        "radio.carrier_ghz", "Carrier frequency", "A higher frequency loses more over the same distance.",
        "f", "GHz", allowed=limits.CARRIER_GHZ, stops=(0.433, 0.868, 1.8, 2.4, 3.7, 5.2, 6.5, 28, 60),
        log=True, examples="0.868, 2.4, 5.2, 28", needs=(when.RADIO, when.EVE_MODELLED),
    ),
    Parameter(
        "radio.channel_khz", "Channel width", "The bandwidth of one channel. A wider one has more noise.",
        "Δf", "kHz", allowed=limits.CHANNEL_KHZ, stops=(15, 30, 78.125, 180, 312.5, 360, 1000, 2000, 20000),
        log=True, examples="15, 78.125, 312.5, 2000", needs=(when.RADIO,),
    ),
    Parameter(
        "radio.noise_figure_db", "Noise figure", "The noise that a receiver adds to the thermal noise.",
        unit="dB", allowed=limits.NOISE_FIGURE_DB, stops=tuple(range(21)),
        examples="0:15:3", needs=(when.RADIO, when.THERMAL_NOISE),
    ),
    Parameter(
        "radio.noise_dbm", "Noise level", "The measured noise of one channel. Leave it empty to compute it.",
        unit="dBm", allowed=limits.NOISE_DBM, blank="thermal", stops=(None, *range(-130, -59)),
        examples="-120:-80:5", needs=(when.RADIO,),
    ),
]

_FREE = (when.DRAWN, when.PLACED_FREELY)
_LAYOUT = [
    Parameter(
        "line.relays", "Relays", "How many relays stand on the line.",
        "N", allowed=limits.RELAYS, stops=tuple(range(1, 17)),
        examples="2, 4, 8", needs=(when.DRAWN, when.ON_A_LINE),
    ),
    _on_the_line("spacing", "Relay spacing", "The gap between neighbours.", "Δ", "0.05, 0.1, 0.25, 0.5"),
    _on_the_line("alice_distance", "Alice to the relays", "The first hop's length.", "d_I", "0.2:1.6:0.2"),
    _on_the_line("bob_distance", "The relays to Bob", "The second hop's length.", "d_II", "0.2:1.6:0.2"),
    Parameter("nodes.alice", "Alice's position", "Where the sender is.", "", MAP_UNITS, "point", needs=_FREE),
    Parameter("nodes.bob", "Bob's position", "Where the receiver is.", "", MAP_UNITS, "point", needs=_FREE),
    Parameter("nodes.relays", "Relays' positions", "Where each is.", "", MAP_UNITS, "points", needs=_FREE),
    Parameter(
        "site", "Site", "A building's walls, which reflect and weaken the signals.",
        kind="table", blank="none", needs=(when.DRAWN, when.RADIO),
    ),
    Parameter(
        "jammers", "Jammers", "Friendly senders of noise, which Eve and the receivers both hear.",
        kind="table", blank="none", needs=(when.DRAWN,),
    ),
]

# These set every jammer's power. With a number, as in jammers.2.power_dbm, they set one jammer's.
JAMMER_POWERS = [
    Parameter(
        "jammers.power", "Jammers' power", "The noise that a jammer sends, over all channels.",
        "P_J", NOISE_POWERS, allowed=limits.POWER, stops=_POWERS, log=True,
        examples="0.1, 0.3, 1, 3, 10, 30, 100", needs=(when.JAMMED, when.NO_RADIO),
    ),
    Parameter(
        "jammers.power_dbm", "Jammers' power", "The noise that a jammer sends, over all channels.",
        "P_J", "dBm", allowed=limits.POWER_DBM, stops=tuple(range(-40, 37)),
        examples="-30:20:5", needs=(when.JAMMED, when.RADIO),
    ),
]
# fmt: on

GROUPS = {
    "Eve": _EVE,
    "Coding": _CODING,
    "Power and channels": _POWER,
    "Radio": _RADIO,
    "Path loss and fading": _PROPAGATION,
    "Layout": _LAYOUT,
    "Presentation": [Parameter("title", "Title", "Shown on the map and in the report.", kind="text")],
}
PARAMETERS = {row.name: row for rows in GROUPS.values() for row in rows}


def of_one_jammer(row: Parameter, number: int) -> Parameter:
    """A row of ``JAMMER_POWERS`` for the jammer with this number, counted from 1."""
    return replace(row, name=row.name.replace(".", f".{number}."), label=f"Jammer {number}'s power")


def jammer_power(scenario: Scenario, number: int) -> Parameter:
    """The row for one jammer's power, in this scenario's unit."""
    return of_one_jammer(JAMMER_POWERS[scenario.radio is not None], number)
