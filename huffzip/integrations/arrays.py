"""What the codecs for arrays share."""

from typing import TYPE_CHECKING

from huffzip.stream.encoding import encode_frame, make_settings
from huffzip.stream.sources import byte_view

if TYPE_CHECKING:
    import numpy as np
    from typing_extensions import Buffer


def compress_elements(
    data: "Buffer", dtype: "np.dtype[np.generic]", scheme: str, model: str, level: int | None
) -> bytes:
    """Compress `data`, telling the model how large its elements are."""
    size = dtype.itemsize // 2 if dtype.kind == "c" else dtype.itemsize  # complex: two floats
    # Single bytes say nothing: they are also what filters and serialisers hand on.
    settings = make_settings(scheme, model, level, element_size=size if size > 1 else None)
    return encode_frame(byte_view(data), settings)
