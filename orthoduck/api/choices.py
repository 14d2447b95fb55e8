"""Check an argument that names one of a few choices."""

from collections.abc import Sequence

from orthoduck.errors import OrthoduckError


def check_choice(name: str, value: str, choices: Sequence[str]) -> str:
    if value not in choices:
        raise OrthoduckError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value
