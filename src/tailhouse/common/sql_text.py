"""Users' text, made safe to put in SQL."""


def literal(text: object) -> str:
    """A string literal, or null."""
    return "null" if text is None else "'" + str(text).replace("'", "''").replace("\0", "") + "'"


def identifier(name: str) -> str:
    """A quoted name of a table or column."""
    return '"' + name.replace('"', '""') + '"'
