"""What the Python models call. These modules take Arrow tables, run the mathematics, and return Arrow tables."""
