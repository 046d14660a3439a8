"""The .hz container: frames, chunks, checks and limits. `docs/format.md` specifies it."""
