"""The release number. The package's metadata reads it from here."""

__version__ = "1.2.0"
