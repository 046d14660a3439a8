"""Models rearrange a chunk, reversibly, into streams that a prefix code does well on.

A new model is one module in this package, and one line in `MODELS`. The module defines it:

- `write(writer, chunk, recipe)` and `read(reader, size)` are its body.
- `propose(chunk, recipe, element_size, forced)`, if it has parameters to find, fills them in. It
  returns None if the recipe is not worth trying, and gives it a `par` to have it tried first.
- `probe(recipe, expected, target)`, if it has gains that a sample cannot show, says whether to try
  it on the whole chunk all the same.

`choice.py` chooses among them, and `layers/` has the ways of storing data that they share.
"""

from huffzip.engines.engine import BEST_LEVEL, Model

MIB = 1 << 20
NEVER = BEST_LEVEL + 1

MODELS = {
    model.number: model
    for model in (
        Model("bytes", 0, "plain", MIB),
        Model("planes", 1, "planes", MIB),
        Model("bwt", 2, "bwt", 8 * MIB, BEST_LEVEL),
        Model("lz", 3, "lz", 4 * MIB, 1, margin=0.002),
        Model("numbers", 4, "numbers", MIB, margin=0.02),
        Model("numbers", 5, "numbers.fields", MIB, NEVER),  # the line above writes this body too
        Model("columns", 6, "columns", 4 * MIB, 3, margin=0.1, appetite=32),
    )
}
PLAIN, LZ = MODELS[0], MODELS[3]
