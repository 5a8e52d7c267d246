"""Seeds that follow from what is being simulated."""

import hashlib


def seed_of(*identity: object) -> int:
    """The same on every machine and in every process, which Python's `hash` is not."""
    return int.from_bytes(hashlib.sha256("\x1f".join(map(str, identity)).encode()).digest())
