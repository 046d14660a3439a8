"""Tells someone who gave no level how much one would save, if that is a lot."""

from huffzip.cli.display.messages import say
from huffzip.disk.inputs import InputFile
from huffzip.disk.jobs import Job, Write
from huffzip.models.choice import Settings
from huffzip.stream.encoding import encode_frame

_LEVEL = 3
_SHORTEST_SAMPLE = 4096
_A_LOT = 0.2  # of the size with no level


class LevelHint:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._sample, self._its_input = b"", 0

    def watching(self, job: Job) -> Job:
        """The same job, which also keeps the start of the largest input."""

        def run(file: InputFile, write: Write) -> None:
            job.run(file, write)
            if file.consumed > self._its_input:
                self._sample, self._its_input = file.start, file.consumed

        return job._replace(run=run, samples=True)

    def say(self) -> None:
        if len(self._sample) < _SHORTEST_SAMPLE:
            return
        plain, levelled = (
            len(encode_frame(self._sample, self._settings._replace(level=level)))
            for level in (0, _LEVEL)
        )
        if (saving := 1 - levelled / plain) > _A_LOT:
            say(
                f"huffzip: try -{_LEVEL}, which is fast too: a sample came out {saving:.0%} smaller"
            )
