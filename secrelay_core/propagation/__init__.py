"""From positions to gains. Whatever needs a gain asks this package, so nothing ignores a wall or a jammer."""
