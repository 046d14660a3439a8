"""What each model achieves, found by compressing with it."""

from huffzip.analysis.report import Models
from huffzip.format.chunks import encode_chunks, room_for
from huffzip.format.records import frame_size
from huffzip.models import CHOICES
from huffzip.stream.encoding import make_settings


def model_sizes(data: bytes, size: int, plain_size: int) -> Models:
    """`data` is an input of `size` bytes, or a sample of it; `plain_size` is its `bytes` file's."""
    sizes = _file_sizes(memoryview(data))
    if len(data) == size:
        return Models(sizes, None)
    # A model's saving over `bytes` might grow with the input or with the `bytes` file. The two
    # agree if the sample is typical, and if it is not, the lesser promises less.
    scale = min(size / len(data), plain_size / sizes["bytes"])
    scaled = {name: plain_size - round((sizes["bytes"] - sizes[name]) * scale) for name in sizes}
    return Models(scaled, len(data))


def _file_sizes(data: memoryview) -> dict[str, int]:
    """As the encoder would, but an attempt that several choices share is made only once."""
    settings = make_settings()
    attempts = dict.fromkeys(attempt for choice in CHOICES.values() for attempt in choice)
    span = max(attempt.chunk_size for attempt in attempts)
    files: dict[str, list[tuple[int, int]]] = {name: [] for name in CHOICES}
    for start in range(0, len(data), span):
        part, results = data[start : start + span], {}
        for attempt in attempts:
            alone = settings._replace(attempts=[attempt])
            results[attempt] = [(each.size, len(each.body)) for each in encode_chunks(part, alone)]
        for name, choice in CHOICES.items():
            options = (results[attempt] for attempt in choice)
            files[name] += min(options, key=lambda chunks: room_for(body for _, body in chunks))
    return {name: frame_size(chunks) for name, chunks in files.items()}
