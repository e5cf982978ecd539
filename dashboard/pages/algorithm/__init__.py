"""Algorithm: the Gale–Shapley solver's own trace, step by step."""

from dashboard.page import Page
from dashboard.pages.algorithm import layout, routes

PAGE = Page("algorithm", "/algorithm", "Algorithm", 3, layout.page, routes.install)
