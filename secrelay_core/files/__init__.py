"""Reading and writing files: scenarios, gains tables, CSV and JSON."""
