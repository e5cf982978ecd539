"""The parameters that are listed under a study's plot."""

import math
from typing import NamedTuple

from dashboard.figures.study_labels import value_text, with_unit
from secrelay_core import Scenario
from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.log_fit import FitError
from secrelay_core.link.rate_fit import rate_fit
from secrelay_core.studies.fields import FIELDS, LENGTH, obstacle
from secrelay_core.studies.gallery import CapacityFitPlot, RateFitPlot
from secrelay_core.studies.rate_models import RATE_MODELS
from secrelay_core.studies.study import Study

_POWERS = ("power.1", "power.2", "radio.power_dbm.1", "radio.power_dbm.2")
_RADIO = ("radio.carrier_ghz", "radio.channel_khz", "radio.noise_figure_db", "radio.noise_dbm")
# These are left out of the list while they have the paper's values.
_WHEN_SET = ("eve.antennas", "eve.advantage_db", "fading.k_factor", "fading.delay_spread_ns")
_PAPERS = Scenario.from_dict({})


class Parameter(NamedTuple):
    """Plain text, in three pieces so that the middle one can be set low."""

    base: str
    subscript: str = ""
    rest: str = ""


def _numbers(**values: float) -> dict[str, Parameter]:
    """``d_E=2`` as d, E and " = 2"."""
    return {
        symbol: Parameter(*symbol.partition("_")[::2], f" = {value_text(symbol, value)}")
        for symbol, value in values.items()
    }


def _words(**texts: str) -> dict[str, Parameter]:
    return {name: Parameter(text) for name, text in texts.items()}


def _of_coding(coding: Coding) -> dict[str, Parameter]:
    found = _words(constellation=CONSTELLATIONS[coding.constellation].label)
    found |= _numbers(m=coding.codeword_length or math.inf)
    if coding.codeword_length:
        found |= _numbers(κ=coding.error_rate, θ=coding.equivocation)
        found |= _words(penalty=f"penalty: {coding.penalty}")
        if coding.penalty == "leakage":
            found |= _numbers(δ=coding.leakage)
    return found | _words(signalling=f"{coding.signalling} signalling")


def _rows(scenario: Scenario, *names: str) -> dict[str, Parameter]:
    """Those of these rows of the parameter table that apply and have a value, with their units."""
    found = {}
    for name in names:
        row = FIELDS[name]
        if obstacle(name, scenario) is None and (value := row.value(scenario)) is not None:
            base, _, subscript = (row.symbol or row.label).partition("_")
            found[row.symbol or name] = Parameter(base, subscript, f" = {with_unit(scenario, name, value)}")
    return found


def _of_network(scenario: Scenario) -> dict[str, Parameter]:
    found = _numbers(N=scenario.relay_count, K=scenario.channel_count)
    if scenario.gains or not (line := scenario.line):
        found |= _words(layout="own gains" if scenario.gains else "free layout")
    else:
        found |= _rows(scenario, "line.alice_distance", "line.bob_distance", "line.spacing")
        length = with_unit(scenario, LENGTH, float(f"{line.alice_distance + line.bob_distance:g}"))
        found |= _words(length=f"Alice to Bob: {length}")
    found |= _words(csi="full CSI" if scenario.knows_eve else "partial CSI")
    found |= _rows(scenario, "eve.distance", "eve.outage", *_WHEN_SET, *_POWERS, *_RADIO)
    if not scenario.gains:
        if not scenario.radio:
            found |= _words(snr=f"SNR {value_text('snr_db', scenario.snr_db)} dB")
        loss = (
            f"walls: {len(scenario.site.walls):,}" if scenario.site else f"path loss {scenario.path_loss:g}"
        )
        found |= _words(loss=loss, seed=f"seed {scenario.seed}")
    if scenario.eve.areas:
        found |= _words(areas=f"Eve's areas: {len(scenario.eve.areas)}")
    if scenario.jammers:
        found |= _words(jammers=f"jammers: {len(scenario.jammers)}")
    return found


def fixed_parameters(study: Study) -> list[Parameter]:
    """Those that have one value wherever they apply in the study."""
    seen: dict[str, set[Parameter]] = {}
    for point in study.points:
        for name, parameter in (_of_network(point.scenario) | _of_coding(point.scenario.coding)).items():
            seen.setdefault(name, set()).add(parameter)
    unset = _rows(_PAPERS, *_WHEN_SET)
    fixed = {name: values.pop() for name, values in seen.items() if len(values) == 1}
    fixed = {name: parameter for name, parameter in fixed.items() if parameter != unset.get(name)}
    if RATE_MODELS.keys() & study.methods:  # each has a penalty of its own
        del fixed["penalty"]
    if "d_I" in fixed and "d_II" in fixed:
        del fixed["length"]
    return list(fixed.values())


def _error(name: str, error: FitError, unit: str) -> Parameter:
    return Parameter(f"{name} off by {error.rms:.3f} {unit} RMS, {error.worst:.3f} at worst")


def fit_parameters(plot: RateFitPlot | CapacityFitPlot, signalling: str) -> list[Parameter]:
    """A fit's coding, and its error over its range."""
    if isinstance(plot, RateFitPlot):
        coding = plot.coding(signalling)
        return [*_of_coding(coding).values(), _error("fit", rate_fit(coding).error, "b/s/Hz")]
    return [
        _error(CONSTELLATIONS[name].label, capacity_fit(name).error, "bits") for name in plot.constellations
    ]
