"""Helpers for every other package: errors, array types, validation and compiling."""
