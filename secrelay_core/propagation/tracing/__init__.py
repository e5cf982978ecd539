"""Tracing a sender's signal through the walls of a floor plan."""
