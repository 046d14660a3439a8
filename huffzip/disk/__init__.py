"""File to file, safely: naming, replacing, metadata, and deleting the source."""
