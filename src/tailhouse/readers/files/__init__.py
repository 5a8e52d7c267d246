"""Turn a file's bytes into cells, whatever its container, encoding or delimiter."""
