"""The tests of measures."""
