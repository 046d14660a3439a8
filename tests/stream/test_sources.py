"""Every function that takes a buffer, a path or a file judges it in the same way."""

import ctypes
import io
import pickle

import numpy as np
import pandas as pd
import pytest

import huffzip
from huffzip.integrations.numcodecs import Huffzip

STORED = huffzip.compress(bytes(16))


class Named(ctypes.Structure):
    _fields_ = [("number", ctypes.c_int64), ("name", ctypes.c_wchar_p)]


POINTERS = {
    "objects": np.array(["ab", "cd"], dtype=object),
    "a pandas column": pd.Series(["ab", "cd"]).to_numpy(),
    "a view": memoryview(np.array([None] * 4)[::2]),
    "a nested field": np.zeros(1, [("a", "i8"), ("b", [("c", "O")])]),
    "a field beside a date": np.zeros(1, "M8[s],O"),
    "py_object": (ctypes.py_object * 2)("ab", "cd"),
    "c_char_p": (ctypes.c_char_p * 2)(b"ab", b"cd"),
    "POINTER": (ctypes.POINTER(ctypes.c_int) * 2)(),
    "a Structure": Named(1, "ab"),
}
if hasattr(getattr(np, "dtypes", None), "StringDType"):
    POINTERS["StringDType"] = np.array(["ab"], dtype=np.dtypes.StringDType())


@pytest.mark.parametrize("kind", POINTERS)
def test_pointers_are_refused_wherever_a_buffer_is_taken(kind):
    reader = huffzip.open(io.BytesIO(STORED))
    for take in (
        huffzip.compress,
        huffzip.decompress,
        huffzip.stats,
        huffzip.info,
        huffzip.Compressor().compress,
        huffzip.Decompressor().decompress,
        huffzip.open(io.BytesIO(), "wb").write,
        reader.readinto,
        reader.readinto1,
        Huffzip().encode,
        Huffzip().decode,
        lambda out: Huffzip().decode(STORED, out),
    ):
        with pytest.raises(TypeError, match="holds pointers"):
            take(POINTERS[kind])


@pytest.mark.parametrize("dtype", ["c8", "c16", "G", "uintp", [("Oz", "i4"), ("P&X", "c8")]])
def test_what_only_looks_like_a_pointer_is_taken(dtype):
    array = np.ones(3, dtype)
    assert huffzip.decompress(huffzip.compress(array)) == bytes(array.data)


@pytest.mark.parametrize("dtype", ["u1", ">i2", "f4", "c16", "S3"])
def test_out_of_band_pickling_keeps_a_fortran_array(dtype):
    array, buffers = np.arange(600).astype(dtype).reshape(20, 30).T, []
    pickled = pickle.dumps(array, protocol=5, buffer_callback=buffers.append)
    restored = [huffzip.decompress(huffzip.compress(buffer)) for buffer in buffers]
    assert np.array_equal(pickle.loads(pickled, buffers=restored), array)
    buffer = pickle.PickleBuffer(array)
    assert huffzip.decompress(huffzip.compress(buffer)) == array.tobytes("F")


def test_what_can_read_or_write_is_a_file_before_it_is_a_path(tmp_path):
    class Remote(io.BytesIO):
        def __fspath__(self):
            return str(tmp_path / "elsewhere")

    with huffzip.open(target := Remote(), "wb") as file:
        file.write(bytes(16))
    assert (target.getvalue(), list(tmp_path.iterdir())) == (STORED, [])
    assert huffzip.open(Remote(STORED)).read() == bytes(16)
    assert huffzip.info(Remote(STORED)).original_size == huffzip.stats(Remote(bytes(16))).bytes


def test_a_path_that_has_read_and_write_is_still_a_path(tmpdir):
    with huffzip.open(tmpdir / "a.hz", "wb") as file:
        file.write(bytes(16))
    assert huffzip.open(tmpdir / "a.hz").read() == bytes(
        huffzip.info(tmpdir / "a.hz").original_size
    )
