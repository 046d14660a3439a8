"""The views of a `stats` report."""
