"""Notes, where standard output is for a program."""

from huffzip.cli.display.messages import say


def say_notes(notes: list[str]) -> None:
    for note in notes:
        say(f"huffzip: note: {note}")
