"""Prefix codes: weights in, codewords out."""
