"""Lossless compression with canonical prefix codes."""

__version__ = "1.0.0"
