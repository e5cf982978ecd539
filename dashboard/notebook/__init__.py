"""SecRelay's graphs and its live dashboard inside a notebook. The names in ``__all__`` are public."""

from dashboard.notebook.embedding import explore
from dashboard.notebook.result_graphs import graphs

__all__ = ["explore", "graphs"]
