"""What the benchmarks run on."""

import ctypes.util
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
SAMPLES = ["prose.txt", "source.lua", "table.csv", "server.log", "multilingual.txt", "dna.fasta"]
ENGLISH = ["alice29.txt", "asyoulik.txt", "lcet10.txt", "plrabn12.txt"]


class MissingError(Exception):
    """A peer or a data set is not on this machine. The message says what, and how to get it."""


def downloaded(folder: str, names: list[str] | None = None) -> dict[str, bytes]:
    paths = sorted((ROOT / "corpus" / "downloaded" / folder).glob("*"))
    if not paths:
        raise MissingError("the Canterbury Corpus (python corpus/fetch.py)")
    return {path.name: path.read_bytes() for path in paths if not names or path.name in names}


def texts() -> dict[str, bytes]:
    """The large set, or else the project's own samples."""
    try:
        return downloaded("large")
    except MissingError:
        return {name: (ROOT / "corpus" / name).read_bytes() for name in SAMPLES}


def shared_library() -> dict[str, bytes]:
    name = ctypes.util.find_library("crypto")
    for path in Path("/usr/lib").glob(f"*/{name}") if name else []:
        return {path.name: path.read_bytes()}
    raise MissingError("OpenSSL's libcrypto, as a large shared library")


def weights() -> dict[str, bytes]:
    """A real model's float32 weights, and the same cut to bfloat16."""
    import numpy

    path = os.environ.get("HUFFZIP_BENCH_WEIGHTS")
    if path is None:
        try:
            from huggingface_hub import hf_hub_download

            path = hf_hub_download("sentence-transformers/all-MiniLM-L6-v2", "model.safetensors")
        except (ImportError, OSError) as error:
            raise MissingError(f"the model's weights ({error})") from error
    whole = Path(path).read_bytes()
    header = 8 + int.from_bytes(whole[:8], "little")
    halves = numpy.frombuffer(whole, "<u2", offset=header)[1::2]
    return {"float32": whole, "bfloat16": whole[:header] + halves.tobytes()}


def grown(data: bytes, size: int) -> bytes:
    return (data * (size // len(data) + 1))[:size]
