"""Quote users' text so that it is safe in SQL."""


def literal(text: object) -> str:
    """Quote a value as a string literal. None gives null."""
    return "null" if text is None else "'" + str(text).replace("'", "''").replace("\0", "") + "'"


def identifier(name: str) -> str:
    """Quote the name of a table or column."""
    return '"' + name.replace('"', '""') + '"'
