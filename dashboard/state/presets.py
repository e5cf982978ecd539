"""Ready-made scenarios. A new row appears in the menu."""

from pathlib import Path

from secrelay_core import Scenario, read_scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD

OPENING = Scenario.from_dict(
    {
        "nodes": {
            "alice": [0, 0],
            "bob": [1.6, 0],
            "relays": [[0.62, 0.55], [0.98, 0.22], [0.66, -0.16], [0.92, -0.55]],
        },
        "eve": {"distance": 2.5},
        "seed": 6,  # a draw on which the methods can be told apart
    }
)

# docs/radio.md gives the source of each figure in these three. Each seed is a draw near the mean rate.
OFFICE = Scenario.from_dict(
    {
        "radio": {"carrier_ghz": 5.2, "channel_khz": 312.5, "power_dbm": 0},
        "nodes": {"bob": [40, 0], "relays": [[18, 9], [22, 0.5], [19, -9]]},
        "eve": {"distance": 25, "advantage_db": -26},
        "fading": {"delay_spread_ns": 30},
        "path_loss": 3,
        "channels": 48,
        "constellation": "64qam",
        "codeword_length": 1024,
        "seed": 5,
    }
)
FACTORY = Scenario.from_dict(
    {
        "radio": {"carrier_ghz": 3.75, "channel_khz": 360, "power_dbm": 0, "noise_figure_db": 9},
        "nodes": {"bob": [100, 0], "relays": [[47, 17], [54, 1], [49, -16]]},
        "eve": {"distance": 60, "advantage_db": -20, "antennas": 4},
        "fading": {"k_factor": 5, "delay_spread_ns": 53},
        "path_loss": 2.15,
        "channels": 51,
        "constellation": "256qam",
        "codeword_length": 336,
        "error_rate": 1e-5,
        "seed": 2,
    }
)
SENSORS = Scenario.from_dict(
    {
        "radio": {"carrier_ghz": 0.868, "channel_khz": 125, "power_dbm": 0},
        "nodes": {"bob": [600, 0], "relays": [[270, 130], [335, 10], [285, -120]]},
        "eve": {"distance": 1000},
        "path_loss": 3,
        "channels": 16,
        "constellation": "qpsk",
        "codeword_length": 128,
        "penalty": "leakage",
    }
)

# Each is a scenario file in sites/. docs/site.md describes them.
SITES = ("office-floor", "factory-hall", "clinic")
_SITES = {name: read_scenario(Path(__file__).with_name("sites") / f"{name}.json") for name in SITES}

# Eve stays where the opening scenario draws her, so that knowing her channel is the only change.
_KNOWN = OPENING.with_changes({"eve": {"csi": "full", "position": [0.538, 3.049]}})
_LOUD = OPENING.with_changes({"power": 30, "constellation": "qpsk"})

PRESETS = {
    "opening": ("Four spread relays", OPENING),
    "paper": ("The paper's layout", Scenario.from_dict({})),
    "close": ("Eve close by", OPENING.with_changes({"eve.distance": 1.4})),
    "known": ("Eve's channel known", _KNOWN),
    "short": ("Short packets", OPENING.with_changes({"codeword_length": 64, "constellation": "qpsk"})),
    "loud": ("Too much power", _LOUD),
    "single": ("One relay", OPENING.with_changes({"nodes.relays": [[0.7, 0.25]]})),
    "ofdm": (
        "Eight relays, 64 channels",
        OPENING.with_changes({"line": {"relays": 8, "spacing": 0.18}, "channels": 64, "power": 2}),
    ),
    **{name: (site.title, site) for name, site in _SITES.items()},
    "office": ("Office Wi-Fi, Eve outside the wall", OFFICE),
    "factory": ("Private 5G factory floor", FACTORY),
    "sensors": ("Sensor network, short packets", SENSORS),
}

# Released stories name these, so they keep their numbers. The sites have taken their place in the menu.
_UNLISTED = ("office", "factory")

# What to notice in a preset whose point the headline alone does not make.
PRESET_NOTES = {
    "known": "Eve has not moved. Knowing her channel, the senders need not plan for her luckiest fading.",
    "loud": "Uniform spends every budget in full, and past the curve's peak Eve gains more than Bob. "
    "Choose Gale–Shapley, which leaves power unspent.",
    "office-floor": "Eve may be in the lobby or the car park. One small jammer at the entrance covers both.",
    "factory-hall": "Eve has two antennas and can cancel one jammer, so it takes two.",
    "clinic": "At 2.4 GHz walls stop less. One surgery has a plain window onto the pavement.",
    "office": "Eve loses a flat 26 dB wherever she stands, as if behind concrete. No wall is traced.",
    "factory": "Eve has four antennas, and loses a flat 20 dB wherever she stands. No wall is traced.",
    "sensors": "Each codeword lasts 1 ms and pays to bound its leakage. This is a statistical model.",
}


def method_and_axis(name: str, before: Scenario, method: str, axis: str) -> tuple[str, str]:
    """The method and the rate curve's axis to open a preset with, given those in use with ``before``.

    Too much power does harm only if it is spent, so that preset opens with uniform power and the curve
    against power. The next preset does not inherit them.
    """
    if name == "loud":
        return "uniform", "power"
    return (DEFAULT_METHOD, "distance") if (before, method) == (_LOUD, "uniform") else (method, axis)


def preset_menu(current: str) -> dict[str, str]:
    """The labels of the presets on offer, by name. The ``current`` one is always among them."""
    return {name: label for name, (label, _) in PRESETS.items() if name == current or name not in _UNLISTED}


def preset_name(scenario: Scenario) -> str:
    """The name of the preset that a scenario is, or nothing."""
    return next((name for name, (_, preset) in PRESETS.items() if preset == scenario), "")
