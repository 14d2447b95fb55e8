"""Choose or leave out sequences by name or by shell-style pattern."""

import fnmatch
import logging
import re
from collections.abc import Iterable, Sequence

from orthoduck.errors import InputError


class _Patterns:
    """A name is tried as it stands first, so that names holding [ or * need no escapes."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self.literal = set(patterns)
        self.wild = {p: re.compile(fnmatch.translate(p)) for p in patterns if re.search(r"[*?\[]", p)}
        self.unused = dict.fromkeys(patterns)

    def match(self, name: str) -> bool:
        matching = [pattern for pattern, regex in self.wild.items() if regex.match(name)]
        if name in self.literal:
            matching.append(name)
        for pattern in matching:
            self.unused.pop(pattern, None)
        return bool(matching)


class Selection:
    def __init__(self, include: str | Iterable[str] = (), exclude: str | Iterable[str] = ()) -> None:
        self.include = [include] if isinstance(include, str) else list(include)
        self.exclude = [exclude] if isinstance(exclude, str) else list(exclude)
        self._included, self._excluded = _Patterns(self.include), _Patterns(self.exclude)
        self._examples: dict[str, None] = {}

    def wants(self, name: str) -> bool:
        if not (self.include or self.exclude):
            return True
        if len(self._examples) < 3:
            self._examples[name] = None
        included = self._included.match(name) or not self.include
        return not self._excluded.match(name) and included

    def check(self, path: str) -> None:
        """After every name was offered: a pattern that matched nothing is probably mistyped."""
        names = f"Its names look like {', '.join(self._examples)}"
        for pattern in self._included.unused:
            raise InputError(path, f"no sequence is named {pattern!r}. {names}; check the name or pattern.")
        for pattern in self._excluded.unused:
            logging.getLogger("orthoduck").warning(f"{path}: no sequence {pattern!r} to leave out. {names}.")
