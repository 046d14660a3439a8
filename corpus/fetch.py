"""Put the Canterbury Corpus into corpus/downloaded/, verified by checksum."""

import argparse
import hashlib
import http.client
import io
import sys
import tarfile
import urllib.request
import zlib
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
HOME = "https://corpus.canterbury.ac.nz/resources"
ARCHIVES = {"canterbury": "cantrbry.tar.gz", "large": "large.tar.gz"}
FAILURES = (OSError, EOFError, ValueError, http.client.HTTPException, tarfile.TarError, zlib.error)


def unpack(archive: bytes, names: set[str]) -> Iterator[tuple[str, bytes]]:
    """The members with these names. No path in the archive is ever used as a path on disk."""
    with tarfile.open(fileobj=io.BytesIO(archive), mode="r:gz") as tar:
        for member in tar:
            name = Path(member.name).name
            if name in names and member.isfile() and (file := tar.extractfile(member)):
                yield name, file.read()


def candidates(source: str, group: str, names: set[str]) -> Iterator[tuple[str, bytes]]:
    """Each file with one of these names that the source, a URL or a folder, has to offer."""
    if "://" in source:
        with urllib.request.urlopen(f"{source.rstrip('/')}/{ARCHIVES[group]}", timeout=60) as reply:
            yield from unpack(reply.read(), names)
        return
    if not Path(source).is_dir():
        raise ValueError("not a folder or a URL")
    for path in sorted(Path(source).rglob("*")):
        if path.name == ARCHIVES[group]:
            yield from unpack(path.read_bytes(), names)
        elif path.name in names and path.is_file():
            yield path.name, path.read_bytes()


def fetch(source: str, group: str, checksums: dict[str, str]) -> None:
    folder = HERE / "downloaded" / group

    def is_right(name: str, data: bytes) -> bool:
        return hashlib.sha1(data, usedforsecurity=False).hexdigest() == checksums[name]

    missing = {
        name: "not found"
        for name in checksums
        if not ((folder / name).is_file() and is_right(name, (folder / name).read_bytes()))
    }
    for name, data in candidates(source, group, set(missing)) if missing else ():
        if is_right(name, data):
            folder.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
            missing.pop(name, None)
        elif name in missing:
            missing[name] = "wrong checksum"
    if missing:
        raise ValueError(", ".join(f"{name}: {cause}" for name, cause in missing.items()))
    print(f"{folder}: {len(checksums)} files, verified")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", default=HOME, help="a folder or URL (%(default)s)")
    source = parser.parse_args().source
    groups: dict[str, dict[str, str]] = {}
    for line in (HERE / "canterbury.sha1").read_text().splitlines():
        checksum, path = line.split()
        group, name = path.split("/")
        groups.setdefault(group, {})[name] = checksum
    try:
        for group, checksums in groups.items():
            fetch(source, group, checksums)
    except FAILURES as error:
        sys.exit(f"fetch.py: {source}: {error}")


if __name__ == "__main__":
    main()
