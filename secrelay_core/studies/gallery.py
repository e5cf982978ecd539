"""The ten plots of Senigagliesi, Baldi and Tomasin, as data. The paper's figures 1 and 5 are diagrams."""

from dataclasses import dataclass, field
from typing import Any

from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.link.coding import Coding
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.fields import FIELDS, RATIO

GALLERY_DRAWS = 100
GALLERY_SIGNALLING = "real"
WHY_REAL = (
    "Complex signalling, as in the paper's formulas, carries about twice as much as real. "
    "Real gives the one rate that the paper states, about 2 b/s/Hz."
)


@dataclass(frozen=True)
class Plot:
    """One of the paper's figures.

    ``to_see`` tells the viewer what to look for. ``reading`` says what we chose where the paper is silent
    or contradicts itself.
    """

    figure: int
    title: str
    to_see: str
    reading: str


@dataclass(frozen=True)
class RateFitPlot(Plot):
    """One channel's exact and fitted secrecy rate."""

    constellation: str

    def coding(self, signalling: str) -> Coding:
        """The constellation at the paper's m and κ."""
        return Coding(self.constellation, 4096, 1e-3, signalling=signalling)


@dataclass(frozen=True)
class CapacityFitPlot(Plot):
    """Exact and fitted constellation capacity."""

    constellations: tuple[str, ...]


@dataclass(frozen=True)
class SweepPlot(Plot):
    """A sweep. The first varied field is the x-axis; ``fixed`` holds changes to the default scenario."""

    vary: dict[str, str]
    fixed: dict[str, Any] = field(default_factory=dict)
    paper_methods: tuple[str, ...] = (DEFAULT_METHOD,)

    @property
    def log_x(self) -> bool:
        """Whether the x-axis is logarithmic."""
        return FIELDS[next(iter(self.vary))].log

    def scenario(self, signalling: str) -> Scenario:
        """The scenario before any field varies. The default scenario is the paper's."""
        return Scenario.from_dict({}).with_changes({**self.fixed, "signalling": signalling})

    def methods(self, local_search: bool) -> tuple[str, ...]:
        """The paper's methods, followed by local search if it is asked for."""
        return (*self.paper_methods, "local-search") if local_search else self.paper_methods


_EVE_AND_RELAYS = {"eve.distance": "1:2:0.25, 2.5, 3, 4, 5, 7, 10", "line.relays": "2, 4, 8"}
_BASELINES = (DEFAULT_METHOD, "water-filling", "uniform")
_OUR_RANGE = "The paper's text gives no range for Eve's distance; ours is 1 to 10."
_OUR_FIT = "The paper gives neither its fitted parameters nor θ. The fit is ours, at θ = 1."
_SAME_MATCHING = "Both baselines use the Gale–Shapley matching; the paper names none."

GALLERY: dict[str, RateFitPlot | CapacityFitPlot | SweepPlot] = {
    "fit-gaussian": RateFitPlot(
        2,
        "Rate fit, Gaussian input",
        "Each curve levels off at a rate set by H/G alone, and the nine-parameter fit lies on top of it.",
        _OUR_FIT,
        "gaussian",
    ),
    "fit-capacity": CapacityFitPlot(
        3,
        "Capacity fit",
        "Capacity saturates at the constellation's bits per symbol, and five parameters follow it closely.",
        "The paper gives neither its fitted parameters nor where it clips. The fit is ours.",
        ("qpsk", "16qam", "64qam"),
    ),
    "fit-16qam": RateFitPlot(
        4,
        "Rate fit, 16-QAM",
        "With 16-QAM the rate peaks and then falls, because more power lets Eve decode too.",
        _OUR_FIT,
        "16qam",
    ),
    "infinite-length": SweepPlot(
        6,
        "Constellations, infinite codes",
        "More relays carry more, Gaussian input stays above 16-QAM, and a distant Eve no longer matters.",
        _OUR_RANGE,
        {**_EVE_AND_RELAYS, "constellation": "gaussian, 16qam"},
        {"codeword_length": None},
    ),
    "finite-length": SweepPlot(
        7,
        "Constellations, long codes",
        "Codewords of 4,096 symbols lower every curve a little and leave their order as it was.",
        _OUR_RANGE,
        {**_EVE_AND_RELAYS, "constellation": "gaussian, 16qam"},
    ),
    "lengths-gaussian": SweepPlot(
        8,
        "Code lengths, Gaussian input",
        "Codewords of 4,096 symbols come near infinite length. Codewords of 128 give up much more.",
        _OUR_RANGE,
        {**_EVE_AND_RELAYS, "codeword_length": "inf, 4096, 128"},
        {"constellation": "gaussian"},
    ),
    "lengths-16qam": SweepPlot(
        9,
        "Code lengths, 16-QAM",
        "Short codes cost rate at every distance, and even 4,096 symbols stay visibly below infinite length.",
        "The caption has infinite length and m = 128, and the text adds m = 4096. We draw all three.",
        {**_EVE_AND_RELAYS, "codeword_length": "inf, 4096, 128"},
    ),
    "relay-position": SweepPlot(
        10,
        "Where the relays stand",
        "The rate peaks with the relays midway and close together, at about 2 b/s/Hz with real signalling.",
        "The caption says 16-QAM and the text says Gaussian input, so we draw both.",
        {
            RATIO: "0.1, 0.2, 0.33, 0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3, 5, 10",
            "line.spacing": "0.05, 0.1, 0.5",
            "constellation": "gaussian, 16qam",
        },
        {"line.alice_distance": 1, "line.bob_distance": 1},
    ),
    "baselines-ideal": SweepPlot(
        11,
        "Power rules, ideal case",
        "With Gaussian input, water-filling, which ignores Eve, falls behind only while she is near.",
        f"The caption says both infinite length and m = 4096; we take the text's infinite. {_SAME_MATCHING}",
        _EVE_AND_RELAYS,
        {"constellation": "gaussian", "codeword_length": None},
        _BASELINES,
    ),
    "baselines-practical": SweepPlot(
        12,
        "Power rules, practical case",
        "With 16-QAM and m = 4096, which the baselines ignore, Gale–Shapley keeps a small lead throughout.",
        f"The caption's “optimal” is Gale–Shapley in the text, which we follow. {_SAME_MATCHING}",
        _EVE_AND_RELAYS,
        {},
        _BASELINES,
    ),
}
SWEEP_PLOTS = {name: plot for name, plot in GALLERY.items() if isinstance(plot, SweepPlot)}


def csv_name(plot: str) -> str:
    """The file to which ``secrelay figures`` writes a plot's table."""
    return f"figure-{GALLERY[plot].figure:02}-{plot}.csv" if plot in GALLERY else f"study-{plot}.csv"
