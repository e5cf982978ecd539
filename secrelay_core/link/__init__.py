"""One channel: constellations, finite length and the secrecy rate."""
