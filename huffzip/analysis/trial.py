"""What each model achieves, found by compressing with it."""

from huffzip.analysis.report import Models
from huffzip.models import CHOICES
from huffzip.stream.encoding import compress


def try_models(data: bytes, size: int, plain_size: int) -> Models:
    """`data` is an input of `size` bytes, or a sample of it; `plain_size` is its `bytes` file's."""
    sizes = {name: len(compress(data, model=name)) for name in CHOICES}
    if len(data) == size:
        return Models(sizes, None)
    # A model's saving over `bytes` might grow with the input or with the `bytes` file. The two
    # agree if the sample is typical, and if it is not, the lesser promises less.
    scale = min(size / len(data), plain_size / sizes["bytes"])
    scaled = {name: plain_size - round((sizes["bytes"] - sizes[name]) * scale) for name in sizes}
    return Models(scaled, len(data))
