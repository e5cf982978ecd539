"""One module or package for each page. Each has a ``PAGE``, which is how the app finds it."""
