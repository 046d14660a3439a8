"""`python -m huffzip`."""

from huffzip.cli import main

main()
