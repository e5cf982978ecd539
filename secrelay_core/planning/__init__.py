"""Where to put relays and jammers, and how many. ``planner.py`` lists the stages of the search."""
