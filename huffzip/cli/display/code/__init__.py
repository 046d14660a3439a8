"""The views of `code build` and `code check`."""
