import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def command():
    """The path of the installed `huffzip` command."""
    return str(Path(sys.executable).with_name("huffzip"))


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
