"""Data in motion: the one path that the command, the functions and the file object all take."""
