"""GFF3's percent-encoding."""

import re
from collections.abc import Sequence

_UNSAFE_IN_VALUE = re.compile(r"[\x00-\x1f\x7f%;=&,]")
_UNSAFE_IN_NAME = re.compile(r"[\x00-\x20\x7f%]|^[>#]")


def escape_value(text: str) -> str:
    return _UNSAFE_IN_VALUE.sub(_encoded, text)


def escape_values(texts: Sequence[str | None]) -> Sequence[str | None]:
    """As a rule none needs it, which one search shows."""
    if _UNSAFE_IN_VALUE.search("".join(filter(None, texts))):
        return [text and escape_value(text) for text in texts]
    return texts


def escape_name(text: str) -> str:
    """Of a sequence, which ends at the first space."""
    return _UNSAFE_IN_NAME.sub(_encoded, text)


def _encoded(found: re.Match[str]) -> str:
    return f"%{ord(found[0]):02X}"
