"""The gallery's three plots of fits, which need no draws."""

from dashboard.figures.link import capacity_figure, rate_family_figure
from dashboard.figures.theme import Figure
from secrelay_core.files.csv_text import to_csv
from secrelay_core.studies.fit_plots import capacity_curves, rate_family
from secrelay_core.studies.gallery import CapacityFitPlot, RateFitPlot


def fit_figure_and_csv(plot: RateFitPlot | CapacityFitPlot, signalling: str) -> tuple[Figure, str]:
    """A plot of a fit, and its data."""
    if isinstance(plot, RateFitPlot):
        frame = rate_family(plot.coding(signalling))
        figure = rate_family_figure(frame)
    else:
        frame = capacity_curves(plot.constellations)
        figure = capacity_figure(frame)
    return figure, to_csv(frame.columns, frame.itertuples(index=False))
