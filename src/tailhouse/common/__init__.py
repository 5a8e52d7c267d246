"""Helpers that the readers, the estimates and the commands share."""
