"""Ways of storing data that any model can use, each built on the one before.

- A *stream* is bytes, as blocks. That layer is the engines' own: see `engines/python/body.py`.
- A *packing* is bytes as a plain stream, as a sparse one, or parsed by `lz`.
- *Integers* are a column of numbers, which comes down to packings of its digits.
"""
