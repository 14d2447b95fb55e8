"""Parse FASTA text in blocks. Python finds the headers; a kernel packs all that lies between them."""

import codecs
import logging
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from orthoduck.errors import InputError
from orthoduck.readers.genomes import packing
from orthoduck.readers.genomes.genome import Genome, genome_memory
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.streams import decoded
from orthoduck.runtime import limits

BLOCK_BYTES = 1 << 20
_LONGEST_HEADER = 1 << 24
MOST_TITLE_LINES = 3
_logger = logging.getLogger("orthoduck")


def parse_fasta(
    blocks: Iterable[bytes], path: str, selection: Selection, on_growth: Callable[[int], None]
) -> Genome:
    """`on_growth` hears, after each block, the bytes of memory that the genome needs so far."""
    parser = _Parser(path, selection)
    for block in _whole_lines(blocks):
        parser.add(block)
        on_growth(parser.memory())
    return parser.finish()


def looks_like_protein(bases: int, ambiguous: int, not_dna: int) -> bool:
    """By the counts of A, C, G and T, of the other IUPAC codes but N, and of letters that DNA never has."""
    known = bases + ambiguous + not_dna
    return not_dna > 0.1 * known and bases < 0.6 * known


def split_header(header: bytes) -> tuple[str, str]:
    """The name and the description. Only the latter may be Latin-1, since a name must not change."""
    if not (words := header.rstrip(b" \t\x1a").split(None, 1)):
        raise ValueError("this header has no name. Write one after the >.")
    try:
        return words[0].decode(), decoded(words[1]) if len(words) > 1 else ""
    except UnicodeDecodeError:
        raise ValueError("this name is not UTF-8 text. Save the file as UTF-8.") from None


def _whole_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The blocks, cut at an LF. Only a very long line of sequence is cut within."""
    carried = b""
    for block in blocks:
        cut = block.rfind(b"\n") + 1
        if not cut:
            block, carried = carried + block, b""
        if len(block) - cut > (_LONGEST_HEADER if block.startswith(b">", cut) else BLOCK_BYTES):
            cut = len(block)
        yield b"".join((carried, memoryview(block)[:cut]))  # the block is copied only once
        carried = block[cut:]
    yield carried + b"\n"


class _Parser:
    def __init__(self, path: str, selection: Selection) -> None:
        self.path, self.selection = path, selection
        self.packer = packing.Packer()
        self.descriptions: dict[str, str] = {}
        self.saw_header = self.wanted = False
        self.titles: list[int] = []
        self.block, self.lines_before = b"", 0

    def add(self, block: bytes) -> None:
        self.block = block
        spans: list[tuple[int, int, bool]] = []
        at, opens_record = 0, False
        for line_start, header_start, line_end in self._headers():
            self._take(at, line_start, opens_record, spans)
            self._open_record(header_start, line_end)
            at, opens_record = line_end, True
        self._take(at, len(block), opens_record, spans)
        letters = np.frombuffer(block, np.uint8)
        if (invalid := self.packer.add(letters, spans)) >= 0:
            raise self._invalid_byte(invalid)
        self.lines_before += packing.count_lines(letters)
        if self.packer.state[packing.LETTERS] > 10_000:
            self._check_letters()

    def _headers(self) -> Iterator[tuple[int, int, int]]:
        block, line_end = self.block, 0
        while (mark := block.find(b">", line_end)) >= 0:
            line_start = block.rfind(b"\n", line_end, mark) + 1
            if (line_end := block.find(b"\n", mark)) < 0:
                raise self._error("this header never ends. Give a FASTA file.", mark)
            before = block[line_start:mark].removeprefix(codecs.BOM_UTF8).strip()
            if not before:
                yield line_start, mark + 1, line_end
            elif self.saw_header and not before.startswith((b"#", b";")):
                raise self._error(
                    "a header starts inside a line, as when files are joined without a final newline. "
                    "Put the > on a new line.",
                    mark,
                )

    def _take(self, start: int, end: int, opens_record: bool, spans: list[tuple[int, int, bool]]) -> None:
        if self.wanted:
            spans.append((start, end, opens_record))
        elif not self.saw_header and not self.block[start:end].isspace():
            self._pass_titles(start, end)

    def _pass_titles(self, start: int, end: int) -> None:
        for line in re.finditer(rb"(?m)^[ \t]*([^\s#;].*)", self.block[start:end]):
            self.titles.append(self._line_number(start + line.start()))
            if re.fullmatch(rb"(?i)[ACGTN\s]+", line[1]):
                raise self._error("there is sequence before any header. Add a line like >name.", line.start())
            if len(self.titles) > MOST_TITLE_LINES:
                raise self._not_fasta()

    def _open_record(self, start: int, end: int) -> None:
        try:
            name, description = split_header(self.block[start:end])
        except ValueError as problem:
            raise self._error(str(problem), start) from None
        self.saw_header, self.wanted = True, self.selection.wants(name)
        if not self.wanted:
            return
        if name in self.descriptions:
            raise self._error(
                f"the name {name!r} is used twice. Make each header unique up to its first space.", start
            )
        self.descriptions[name] = description
        if len(self.descriptions) > limits.MAX_RECORDS:
            raise self._error(
                f"there are over {limits.MAX_RECORDS:,} records. Give an assembly, not reads.", start
            )

    def _check_letters(self) -> None:
        state = self.packer.state
        if looks_like_protein(*state[[packing.BASES, packing.AMBIGUOUS_LETTERS, packing.NOT_DNA_LETTERS]]):
            raise InputError(
                self.path, "this starts as DNA, but most of it is protein. Give one or the other."
            )
        if state[packing.BASES] > limits.MAX_BASES:
            raise InputError(
                self.path, f"there are over {limits.MAX_BASES:,} bases. Compare some sequences at a time."
            )

    def memory(self) -> int:
        packer = self.packer
        bases = int(packer.state[packing.BASES])
        return genome_memory(bases, len(self.descriptions), packer.segment_count, packer.mask_count)

    def finish(self) -> Genome:
        if not self.saw_header:
            empty = InputError(self.path, "the file is empty. Give a genome in FASTA.")
            raise self._not_fasta() if self.titles else empty
        self._check_letters()
        self.selection.check(self.path)
        if not self.descriptions:
            raise InputError(self.path, "every sequence was left out. Exclude fewer.")
        state = self.packer.state
        if not state[packing.LETTERS]:
            raise InputError(self.path, "there are headers but no sequence. Check that the file is whole.")
        if self.titles:
            _logger.warning(f"{self.path}, line {self.titles[0]}: skipped the text before the first header.")
        if not state[packing.BASES] or state[packing.AMBIGUOUS_LETTERS] > 0.2 * state[packing.LETTERS]:
            _logger.warning(
                f"{self.path}: many letters are not A, C, G or T, and match nothing (U included)."
            )
        names, descriptions = list(self.descriptions), list(self.descriptions.values())
        if spaced := next((name for name in names if not name.isascii() and re.search(r"\s", name)), None):
            _logger.warning(
                f"{self.path}: the name {spaced!r} holds a special space, which does not end it. "
                "Type a plain space if it should."
            )
        return Genome(self.path, names, descriptions, *self.packer.finish(), int(state[packing.BASES]))

    def _not_fasta(self) -> InputError:
        problem = "this is not FASTA, which starts with a line like >name. Give FASTA, 2bit, GenBank or EMBL."
        return InputError(self.path, problem, self.titles[0])

    def _invalid_byte(self, offset: int) -> InputError:
        found = self.block[offset : offset + 4].decode(errors="replace")[0]
        return self._error(f"{found!r} is not a sequence letter. Remove it, or get the file again.", offset)

    def _error(self, problem: str, offset: int) -> InputError:
        return InputError(self.path, problem, self._line_number(offset))

    def _line_number(self, offset: int) -> int:
        return self.lines_before + self.block.count(b"\n", 0, offset) + 1
