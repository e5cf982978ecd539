"""Lessons: predict, try it on the live view, then read why."""

from dashboard.page import Page
from dashboard.pages.lessons import layout, routes

PAGE = Page("lessons", "/lessons", "Lessons", 2, layout.page, routes.install, layout.tools)
