"""The errors that users are meant to read. Each message names its cause and a remedy."""

import os


class OrthoduckError(Exception):
    """Something that the user can put right."""


class BudgetError(OrthoduckError):
    """The memory budget is too small."""


class InputError(OrthoduckError):
    """An input file cannot be used."""

    def __init__(self, path: str | os.PathLike[str], problem: str, line: int | None = None) -> None:
        self.path, self.problem, self.line = os.fspath(path), problem, line
        place = self.path if line is None else f"{self.path}, line {line}"
        super().__init__(f"{place}: {problem}")

    def __reduce__(self) -> tuple[type, tuple[str, str, int | None]]:
        return type(self), (self.path, self.problem, self.line)
