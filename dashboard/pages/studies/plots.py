"""The plots that the Studies page lists, and their words."""

from typing import NamedTuple

from secrelay_core.studies.gallery import GALLERY, SweepPlot
from secrelay_core.studies.real_code import REAL_CODE_PLOT

OWN = "own"


class Words(NamedTuple):
    """A plot's title and captions: ``to_see`` stands above it, and ``reading``, our choices, below."""

    title: str
    to_see: str
    reading: str = ""


WORDS = {
    OWN: Words(
        "A study of your own",
        "Choose what goes on the x-axis and what each curve stands for. It runs as you choose.",
    ),
    **{
        name: Words(f"Figure {plot.figure}. {plot.title}", plot.to_see, plot.reading)
        for name, plot in GALLERY.items()
    },
    REAL_CODE_PLOT.name: Words(
        f"Beyond the paper: {REAL_CODE_PLOT.title.lower()}", REAL_CODE_PLOT.to_see, REAL_CODE_PLOT.reading
    ),
}
FIT_PLOTS = {name: plot for name, plot in GALLERY.items() if not isinstance(plot, SweepPlot)}
