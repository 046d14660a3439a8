"""What `stats`, `info`, `bench` and `code build` find out, as plain data."""
