"""Benchmarks beside outside peers. `docs/benchmarks.md` says how to run them."""
