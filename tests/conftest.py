import os
import shutil
import subprocess
import sysconfig

import pytest
from hypothesis import settings

from huffzip.engines import available_engines, find_engine

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each run of the command compiles it anew


@pytest.fixture(scope="session")
def command():
    """The path of the installed `huffzip` command."""
    return shutil.which("huffzip", path=sysconfig.get_path("scripts"))


@pytest.fixture
def run(command, tmp_path):
    """Run the real command in `tmp_path`; its output comes back as bytes."""

    def run(*arguments, input=b"", env=None, **options):
        return subprocess.run(
            [command, *map(str, arguments)],
            input=input,
            env={**os.environ, **(env or {})},
            **{"cwd": tmp_path, "capture_output": True, "timeout": 120, **options},
        )

    return run


@pytest.fixture(params=available_engines())
def engine(request, monkeypatch):
    """Each engine that runs here in turn, as the one that the library and the command use."""
    monkeypatch.setenv("HUFFZIP_ENGINE", request.param)
    return find_engine()
