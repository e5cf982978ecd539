"""Site: a building's plan, with a map of where its secret can be overheard, and an editor for the plan."""

from dashboard.pages.site.page import SitePage

PAGE = SitePage()
