"""Pure functions from the core's numbers to Plotly figures, as plain dicts."""
