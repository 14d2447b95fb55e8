"""Make what the user typed fit to be stored."""


def as_text(argument: str) -> str:
    """A path need not be UTF-8, but text in the database must. Other bytes are written like \\xe9."""
    return argument.encode(errors="surrogateescape").decode(errors="backslashreplace")
