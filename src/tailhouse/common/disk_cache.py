"""Keep what is slow to derive from source code in the user's cache folder, as Python keeps its bytecode."""

import hashlib
import marshal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, cast

from platformdirs import user_cache_path

Value = TypeVar("Value")


def remembered(key: tuple[str | bytes, ...], derive: Callable[[], Value]) -> Value:
    """The value that was derived for this key before, or else a new one. The key must hold all that decides it.

    A cache that cannot be read or written is no fault, and neither is a file that another build has half written.
    """
    file = user_cache_path("tailhouse") / "derived" / hashlib.sha256(ascii([sys.version, *key]).encode()).hexdigest()
    with suppress(OSError, EOFError, ValueError, TypeError):
        return cast(Value, marshal.loads(file.read_bytes()))
    value = derive()
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(marshal.dumps(cast(bytes, value)))
    return value
