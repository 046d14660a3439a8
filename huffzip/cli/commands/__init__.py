"""A command is a file or a folder here: options in, one library call, a display out."""
