"""Array types, compilation and small numerical tools that all of the mathematics shares."""
