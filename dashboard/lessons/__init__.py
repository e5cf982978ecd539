"""Lessons as data: reading them, and working out their numbers. docs/teaching.md describes the format."""
