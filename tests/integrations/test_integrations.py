"""The adapters, against the real libraries."""

import io
import json
import pickle
import subprocess
import sys
import tracemalloc
from contextlib import contextmanager

import fsspec
import ml_dtypes
import numcodecs
import numpy as np
import pytest
from support.data import MIB, PROSE, ROOT, sample

import huffzip
import huffzip.integrations.fsspec
from huffzip.integrations import arrays
from huffzip.integrations.numcodecs import Huffzip

needs_zarr = pytest.mark.skipif(sys.version_info < (3, 11), reason="Zarr 3 needs Python 3.11")
if sys.version_info >= (3, 11):
    import zarr

    from huffzip.integrations.zarr import HuffzipCodec

GRID = np.random.default_rng(0).normal(size=(200, 100)).astype("f4")
ELEMENT_SIZES = [("f2", 2), ("f4", 4), ("i8", 8), ("c8", 4), ("M8[s]", 8), ("u1", None)]


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True, timeout=300)


@pytest.fixture
def element_sizes(monkeypatch):
    """The element sizes that the models are told."""
    sizes, encode = set(), arrays.encode_frame

    def watched(data, settings):
        sizes.add(settings.element_size or None)
        return encode(data, settings)

    monkeypatch.setattr(arrays, "encode_frame", watched)
    return sizes


@pytest.mark.parametrize(
    "array",
    [GRID, GRID.T, GRID[:0], GRID > 0, GRID.astype(">f8"), np.zeros(9, "i2,f8"), np.array(["ab"])],
    ids=["C", "Fortran", "empty", "bool", "big-endian", "records", "text"],
)
def test_numcodecs_round_trip(array):
    codec, out = Huffzip(), np.empty_like(array)
    stored = codec.encode(array)
    assert codec.decode(stored) == huffzip.decompress(stored) == array.tobytes("A")
    codec.decode(np.frombuffer(stored, "u1"), out=out)
    assert np.array_equal(out, array)


def test_numcodecs_refusals():
    stored = Huffzip().encode(b"abcd")
    for size in 3, 5:
        with pytest.raises(huffzip.HuffzipError):
            Huffzip().decode(stored, out=bytearray(size))
    with pytest.raises(huffzip.TruncatedError):
        Huffzip().decode(stored[:-1])
    with pytest.raises(TypeError):
        Huffzip().encode(np.array([None]))
    with pytest.raises(huffzip.UsageError):
        Huffzip(model="lz77")


def test_numcodecs_configuration():
    config = {"id": "huffzip", "scheme": "fixed", "model": "bytes"}
    codec = pickle.loads(pickle.dumps(numcodecs.get_codec(config)))
    assert codec.get_config() == config
    assert codec.encode(sample(999)) == huffzip.compress(sample(999), scheme="fixed", model="bytes")


@pytest.mark.parametrize(("dtype", "size"), ELEMENT_SIZES)
def test_numcodecs_passes_the_element_size(element_sizes, dtype, size):
    Huffzip().encode(np.arange(100).astype(dtype))
    assert element_sizes == {size}


def test_floats_gain_from_their_planes():
    assert len(Huffzip().encode(GRID)) < 0.95 * len(Huffzip(model="bytes").encode(GRID))


@needs_zarr
@pytest.mark.parametrize(("dtype", "size"), ELEMENT_SIZES)
@pytest.mark.parametrize("shards", [None, (60,)])
def test_zarr_passes_the_element_size(element_sizes, dtype, size, shards):
    data = np.arange(100).astype(dtype)
    array = zarr.create_array(
        {}, data=data, chunks=(30,), shards=shards, compressors=HuffzipCodec()
    )
    assert np.array_equal(array[:], data)
    assert element_sizes == {size}


@needs_zarr
def test_zarr_strings():
    array = zarr.create_array({}, shape=(2,), dtype=str, compressors=HuffzipCodec())
    array[:] = ["één", "twee"]
    assert array[:].tolist() == ["één", "twee"]


@needs_zarr
def test_zarr_configuration_and_damage(tmp_path):
    config = {"name": "huffzip", "configuration": {"scheme": "fixed", "model": "bytes"}}
    array = zarr.create_array(tmp_path, data=GRID, chunks=GRID.shape, compressors=config)
    assert zarr.open_array(tmp_path).compressors[0].to_dict() == config
    chunk = tmp_path / "c/0/0"
    assert chunk.read_bytes() == huffzip.compress(GRID, scheme="fixed", model="bytes")
    chunk.write_bytes(chunk.read_bytes()[:-1])
    with pytest.raises(huffzip.TruncatedError):
        array[:]
    assert HuffzipCodec.from_dict({"name": "huffzip"}) == HuffzipCodec()
    with pytest.raises(huffzip.UsageError):
        HuffzipCodec(scheme="morse")


@needs_zarr
def test_a_zarr_reader_needs_no_import(tmp_path):
    zarr.create_array(tmp_path / "2", data=GRID, compressors=Huffzip(), zarr_format=2)
    zarr.create_array(tmp_path / "3", data=GRID, compressors=HuffzipCodec())
    code = "import sys, zarr; print(*(zarr.open(path)[-1, -1] for path in sys.argv[1:]))"
    assert python("-c", code, tmp_path / "2", tmp_path / "3").split() == [str(GRID[-1, -1])] * 2


@pytest.mark.parametrize("protocol", ["file", "memory"])
def test_fsspec(tmp_path, protocol):
    url = f"{protocol}://{tmp_path.as_posix()}/notes.txt.hz"
    with fsspec.open(url, "wt", compression="infer", encoding="utf-8") as file:
        file.write("één twee")
    with fsspec.open(url, "rb") as file:
        assert huffzip.decompress(file.read()) == "één twee".encode()
    with fsspec.open(url, "rb", compression="huffzip") as file:
        assert (file.seek(-4, 2), file.read()) == (6, b"twee")


def test_fsspec_closes_the_file_underneath(tmp_path):
    with fsspec.filesystem("file").open(str(tmp_path / "a.hz"), "wb", compression="infer") as file:
        underneath = file._file
    assert underneath.closed


@needs_zarr
def test_the_dask_example(tmp_path):
    output = python(ROOT / "examples/dask_cluster.py", tmp_path / "out")
    assert "array read back unchanged: True" in output
    assert "7 partitions, 1000000 rows, sales of 2000000" in output
    assert len(huffzip.decompress((tmp_path / "out/weights.zarr/c/3/0").read_bytes())) == 1 << 20


@needs_zarr
def test_the_codecs_take_a_level_and_name_it_only_if_they_have_one(tmp_path):
    import zarr

    from huffzip.integrations.zarr import HuffzipCodec

    text = np.frombuffer(PROSE, "u1")
    assert "level" not in Huffzip().get_config() | HuffzipCodec().to_dict()["configuration"]
    codec = Huffzip.from_config({"level": Huffzip(level=3).get_config()["level"]})
    assert codec.encode(text) == huffzip.compress(PROSE, level=3)
    zarr.create_array(
        tmp_path / "a", data=text, chunks=text.shape, compressors=HuffzipCodec(level=3)
    )
    assert zarr.open_array(tmp_path / "a").compressors == (HuffzipCodec(level=3),)
    assert (tmp_path / "a/c/0").read_bytes() == huffzip.compress(PROSE, level=3)


@pytest.mark.parametrize("kind", [ml_dtypes.bfloat16, ml_dtypes.float8_e4m3fn, "datetime64[s]"])
def test_an_array_of_a_type_that_buffers_cannot_name_is_taken_as_its_bytes(kind):
    whole = np.arange(6000).reshape(20, 300).astype(kind)
    for array in whole, whole.T:
        compressor, file = huffzip.Compressor(), io.BytesIO()
        with huffzip.open(file, "wb") as writer:
            writer.write(array)
        for packed in (
            huffzip.compress(array),
            compressor.compress(array) + compressor.flush(),
            file.getvalue(),
        ):
            assert huffzip.decompress(packed) == array.tobytes()
    with huffzip.open(io.BytesIO(huffzip.compress(whole))) as reader:
        reader.readinto(restored := np.empty_like(whole))
    assert restored.tobytes() == whole.tobytes() == huffzip.decompress(Huffzip().encode(whole))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32", "utf-8-sig"])
def test_fsspec_writes_a_byte_order_mark(tmp_path, encoding):
    with fsspec.open(tmp_path / "a.hz", "wt", compression="infer", encoding=encoding) as file:
        file.write("día")
    assert huffzip.decompress((tmp_path / "a.hz").read_bytes()) == "día".encode(encoding)
    with fsspec.open(tmp_path / "a.hz", "rt", compression="infer", encoding=encoding) as file:
        assert file.read() == "día"


@contextmanager
def little_memory():
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < MIB // 2
    finally:
        tracemalloc.stop()


def test_numcodecs_fills_out_in_place_and_is_bound_by_it():
    out = np.ones((1024, 2048), "u2", order="F")
    stored = Huffzip(model="bytes").encode(np.zeros_like(out))
    with little_memory():
        assert Huffzip().decode(stored, out) is out
        with pytest.raises(huffzip.SizeLimitError):
            Huffzip().decode(stored * 100, out)
    assert not out.any()


def test_numcodecs_fills_an_out_with_gaps_but_not_a_read_only_one():
    stored, out = Huffzip().encode(GRID), np.zeros((200, 200), "f4")
    Huffzip().decode(stored, out[:, ::2])
    assert np.array_equal(out[:, ::2], GRID)
    with pytest.raises(ValueError, match="read-only"):
        Huffzip().decode(stored, bytes(GRID.nbytes))


@needs_zarr
def test_zarr_refuses_a_chunk_that_claims_too_much(tmp_path):
    data = np.ones(100, "u1")
    array = zarr.create_array(tmp_path, data=data, chunks=(100,), compressors=HuffzipCodec())
    (tmp_path / "c/0").write_bytes(huffzip.compress(bytes(MIB)) * 50)
    with little_memory(), pytest.raises(huffzip.SizeLimitError):
        array[:]


@needs_zarr
@pytest.mark.filterwarnings("ignore:Combining a `sharding_indexed` codec")
def test_zarr_leaves_room_for_the_codecs_before():
    data, codecs = np.arange(1, 201, dtype="u1"), zarr.codecs
    inner = [codecs.BytesCodec(), codecs.GzipCodec(), codecs.Crc32cCodec()]
    array = zarr.create_array(
        {},
        data=data,
        chunks=data.shape,
        serializer=codecs.ShardingCodec(chunk_shape=(1,), codecs=inner),
        compressors=[codecs.Crc32cCodec(), HuffzipCodec()],
    )
    assert np.array_equal(array[:], data)
    strings = zarr.create_array({}, shape=(1,), dtype=str, compressors=HuffzipCodec())
    strings[:] = ["long" * 100_000]
    assert strings[:].tolist() == ["long" * 100_000]


def test_a_level_from_numpy_is_stored_as_json():
    assert json.loads(json.dumps(Huffzip(level=np.int64(3)).get_config()))["level"] == 3
    if sys.version_info >= (3, 11):
        assert '"level": 3' in json.dumps(HuffzipCodec(level=np.uint8(3)).to_dict())
