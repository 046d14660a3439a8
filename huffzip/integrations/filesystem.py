"""The fsspec file system `hz`, in which a .hz file has its original size and can be sought in.

fsspec finds it through an entry point, for a chained URL such as `hz::s3://bucket/data.csv.hz`.
"""

from contextlib import ExitStack, suppress
from typing import Any

from fsspec import filesystem
from fsspec.implementations.chained import ChainedFileSystem

from huffzip.file.text import OwningFile

_SUFFIX = ".hz"


def _shown(path: str) -> str:
    """Without the suffix, or Dask would take the file for one that it must still decompress."""
    name = path.removesuffix(_SUFFIX)
    return path if name.endswith(_SUFFIX) else name


def _stored(path: str) -> str:
    return path.removesuffix(_SUFFIX) + _SUFFIX


class HuffzipFileSystem(ChainedFileSystem):  # type: ignore[misc]
    """The .hz files of another file system, as their originals. `level` is for writing."""

    protocol = "hz"

    def __init__(
        self,
        target_protocol: str = "file",
        target_options: dict[str, Any] | None = None,
        level: int | None = None,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self._target, self._level = filesystem(target_protocol, **target_options or {}), level
        self._strip_protocol = self._path  # which only the target knows how to do

    def _path(self, path: str) -> str:
        return _shown(self._target._strip_protocol(str(path).removeprefix("hz://")))

    def _open(self, path: str, mode: str = "rb", **options: Any) -> OwningFile:
        exactly = {"cache_type": "none"} if "r" in mode else {}  # or a seek fetches all it passes
        with ExitStack() as on_failure:
            file = on_failure.enter_context(self._target.open(_stored(path), mode, **exactly))
            opened = OwningFile(file, mode, level=self._level)
            on_failure.pop_all()
        return opened

    def info(self, path: str, **options: Any) -> dict[str, Any]:
        path = self._path(path)
        with suppress(FileNotFoundError):
            if (facts := self._target.info(_stored(path)))["type"] == "file":
                with self._open(path) as file:
                    return {**facts, "name": path, "size": file.seek(0, 2)}
        if not self._target.isdir(path):
            raise FileNotFoundError(_stored(path))
        return {"name": path, "size": 0, "type": "directory"}

    def ls(self, path: str, detail: bool = True, **options: Any) -> list[Any]:
        """It gives no sizes, since each takes a walk through the file's headers."""
        path = self._path(path)
        found = self._target.ls(path if self._target.isdir(path) else _stored(path), detail=True)
        entries = [
            each if each["type"] == "directory" else {**each, "name": name, "size": None}
            for each in found
            if _stored(name := _shown(each["name"])) == each["name"] or each["type"] == "directory"
        ]
        return entries if detail else [each["name"] for each in entries]

    def isfile(self, path: str) -> bool:
        return bool(self._target.isfile(_stored(self._path(path))))

    def ukey(self, path: str) -> str:
        return str(self._target.ukey(_stored(self._path(path))))

    def makedirs(self, path: str, exist_ok: bool = False) -> None:
        self._target.makedirs(path, exist_ok=exist_ok)

    def rm_file(self, path: str) -> None:
        self._target.rm_file(_stored(self._path(path)))
