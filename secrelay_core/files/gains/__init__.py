"""Reading gains from users' files: finding the matrices, and settling their links, axes and units."""
