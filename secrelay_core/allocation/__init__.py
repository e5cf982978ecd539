"""Who gets which channel, and how much power."""
