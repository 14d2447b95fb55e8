"""The lines of a flat file, one by one or many at once."""

import re
from collections.abc import Iterator

from orthoduck.readers.streams import PathLike, Source, block_lines, line_blocks


class Lines(Iterator[tuple[int, str]]):
    """Each line with its number."""

    def __init__(self, source: Source, path: PathLike) -> None:
        self._blocks, self._path, self._warned = line_blocks(source, path), path, set[PathLike]()
        self._text = "\n"  # of one block, after a line end
        self._at, self._number = 1, 1  # of the next line

    def __next__(self) -> tuple[int, str]:
        if not self._has_more():
            raise StopIteration
        return self._take(self._text.index("\n", self._at))

    def before(self, stop: re.Pattern[str]) -> Iterator[tuple[int, str]]:
        """Runs of lines, each with the number of its first. `stop` opens with the end of the last."""
        while self._has_more():
            found = stop.search(self._text, self._at - 1)
            end = found.start() if found else len(self._text) - 1
            if end >= self._at:
                yield self._take(end)
            if found:
                return

    def _take(self, end: int) -> tuple[int, str]:
        number, text = self._number, self._text[self._at : end]
        self._at, self._number = end + 1, number + text.count("\n") + 1
        return number, text

    def _has_more(self) -> bool:
        if self._at == len(self._text) and (numbered := next(self._blocks, None)):
            self._number, block = numbered
            if block.isascii():
                self._text = "\n" + block.decode()
            else:
                lines = block_lines(self._number, block, self._path, self._warned)
                self._text = "\n" + "".join(f"{line}\n" for _, line in lines)
            self._at = 1
        return self._at < len(self._text)
