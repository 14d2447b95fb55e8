"""Convert the words of a command line that is plainly right, so that typer need not.

typer converts with pydantic, which takes as long to load as two bacteria take to sort. Whatever is not
plainly right is left to typer, so all the messages about arguments are typer's own.
"""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

_WHOLE_NUMBER = re.compile(r"[0-9]{1,18}")


class NotPlainError(Exception):
    """Only typer can tell what this value means, or what is wrong with it."""


def plain_values(
    parameters: Iterable[Any], types: Mapping[str, Any], words: Mapping[str, Any]
) -> dict[str, Any]:
    """The value of each of a command's parameters. `words` holds what typer's parser found for them."""
    if words.keys() - types.keys():  # such as --help
        raise NotPlainError
    values = {}
    for parameter in parameters:
        name = parameter.name
        if _has_rules(parameter):
            raise NotPlainError
        if words.get(name) is not None:
            values[name] = _convert(words[name], types[name])
        elif parameter.required:
            raise NotPlainError
        else:
            values[name] = float(parameter.default) if types[name] is float else parameter.default
    return values


def _has_rules(parameter: Any) -> bool:
    return any(getattr(parameter, rule, None) is not None for rule in ("callback", "envvar", "min", "max"))


def _convert(word: Any, kind: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType) and parts[1:] == (NoneType,):
        return _convert(word, parts[0])
    if origin is list and isinstance(word, list | tuple) and word:
        return [_convert(each, parts[0]) for each in word]
    if kind is bool and isinstance(word, bool):
        return word
    if not isinstance(word, str):
        raise NotPlainError
    if kind is str or (origin is Literal and word in parts):
        return word
    if kind is int and _WHOLE_NUMBER.fullmatch(word):
        return int(word)
    if kind is Path and (os.access(word, os.R_OK) or not os.access(word, os.F_OK)):
        return Path(word)
    raise NotPlainError
