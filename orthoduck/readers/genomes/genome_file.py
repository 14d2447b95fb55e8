"""Read a genome from whichever format its content shows."""

import hashlib
import logging
import re
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers import embl, genbank
from orthoduck.readers.genomes import fasta, twobit
from orthoduck.readers.genomes.genome import Genome
from orthoduck.readers.genomes.selection import Selection
from orthoduck.readers.proteomes.protein_file import ProteinFile, is_proteome, read_proteins
from orthoduck.readers.streams import Source, blocks_with_lf, open_bytes
from orthoduck.readers.zip_files import GENOME_FILES
from orthoduck.runtime.threads import one_ahead

_FORMAT_ENDINGS = re.compile(
    r"(?i)(\.(gz|bgz|xz|bz2|zst|zip|fa|fas|fasta|fna|fsa|faa|pep|2bit|gb|gbk|gbff|embl|gff3?))+$"
)
_GFF_LINE = re.compile(rb"##gff-version|\t\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.]\t")
_CIRCULAR_REGION = re.compile(rb"(?m)^([^\t\n]+)\t.*\bIs_circular=true")
_HEADER = re.compile(rb"(?m)^>(\S+).*")


def genome_name(path: str) -> str:
    if path == "-":
        return "stdin"
    return _FORMAT_ENDINGS.sub("", Path(path).name) or path


def read_genome(path: str, selection: Selection | None = None) -> Genome:
    genome = read_sequences(path, selection or Selection())
    if isinstance(genome, ProteinFile):
        raise InputError(path, "this looks like protein, not DNA. Give the genome's nucleotide FASTA.")
    return genome


def read_sequences(
    path: str,
    selection: Selection,
    on_bytes: Callable[[int], None] = lambda count: None,
    on_growth: Callable[[int], None] = lambda memory: None,
    read_ahead: bool = False,
) -> Genome | ProteinFile:
    """A genome, or all the proteins of a file that holds those: a pipe cannot be looked at beforehand.

    `on_bytes` hears of each stretch read from the file, `on_growth` of the memory needed so far.
    With `read_ahead`, a second thread reads, hashes and decompresses; a pipe that stalls would hold it up.
    """
    digest = hashlib.sha256()

    def observe(stored: memoryview) -> None:
        digest.update(stored)
        on_bytes(len(stored))

    read: Genome | ProteinFile | None = (
        _read_by_index(path, selection, on_growth) if selection.include else None
    )
    if read is None:
        with open_bytes(path, observe, GENOME_FILES) as source:
            if is_proteome(source.head):
                read = read_proteins(source, path, on_growth)
            else:
                with closing(_fasta_blocks(source, path, selection, read_ahead)) as blocks:
                    read = fasta.parse_fasta(blocks, path, selection, on_growth)
            source.drain()
        read.file_sha256 = digest.hexdigest()
    if isinstance(read, Genome):
        read.sequence_sha256 = read.content_digest()
    return read


def read_genome_parts(paths: Sequence[str], on_growth: Callable[[int], None]) -> Genome:
    """One genome from several files, such as one for each chromosome."""

    def blocks() -> Generator[bytes, None, None]:
        for path in paths:
            with open_bytes(path) as source:
                yield from _fasta_blocks(source, path, Selection(), read_ahead=False)
            yield b"\n"

    try:
        with closing(blocks()) as joined:
            return fasta.parse_fasta(joined, paths[0], Selection(), on_growth)
    except InputError as error:
        for path in paths:  # a fault within one file is told with that file's own line
            read_sequences(path, Selection(), on_growth=on_growth)
        raise InputError(paths[0], f"joined with {', '.join(paths[1:])}, {error.problem}") from None


def _read_by_index(path: str, selection: Selection, on_growth: Callable[[int], None]) -> Genome | None:
    from orthoduck.readers.genomes import indexed

    if not indexed.has_index(path):
        return None
    try:
        return fasta.parse_fasta(indexed.fasta_blocks(path, selection), path, selection, on_growth)
    except indexed.UnusableIndexError:
        logging.getLogger("orthoduck").warning(f"{path}.fai does not fit its FASTA file, so it was not used.")
        return None


def _fasta_blocks(
    source: Source, path: str, selection: Selection, read_ahead: bool
) -> Generator[bytes, None, None]:
    if twobit.is_twobit(source.head):
        yield from twobit.fasta_blocks(source, path, selection)
    elif genbank.is_genbank(source.head):
        yield from genbank.fasta_blocks(genbank.records(source, path), path)
    elif embl.is_embl(source.head):
        yield from genbank.fasta_blocks(embl.records(source, path), path)
    elif source.head.lstrip().startswith(b"@"):
        raise InputError(path, "this is FASTQ, which holds reads. Give an assembled genome in FASTA.", 1)
    elif b"\0" in source.head[:1024]:
        raise InputError(path, "this is not a text file. Give a genome in FASTA, 2bit, GenBank or EMBL.")
    elif _is_gff(source.head):
        yield from _fasta_tail(blocks_with_lf(source, fasta.BLOCK_BYTES), path)
    else:
        blocks = blocks_with_lf(source, fasta.BLOCK_BYTES)
        yield from one_ahead(blocks) if read_ahead else blocks


def _is_gff(head: bytes) -> bool:
    return bool(_GFF_LINE.search(re.split(rb"(?:^|[\r\n])\s?>", head, maxsplit=1)[0]))


def _fasta_tail(blocks: Iterator[bytes], path: str) -> Iterator[bytes]:
    """The FASTA that ends a GFF3. Each line of features is left blank, so that lines keep their numbers."""
    circles: set[bytes] = set()
    carried = b""  # the start of a line
    for block in blocks:
        text = carried + block
        start = (b"\n" + text).find(b"\n>")
        features = text[: text.rfind(b"\n") + 1] if start < 0 else text[:start]
        if b"Is_circular" in features:
            circles.update(_CIRCULAR_REGION.findall(features))
        yield b"\n" * features.count(b"\n")
        carried = text[len(features) :]
        if start >= 0:
            tail = chain([carried], blocks)
            yield from _with_circles_marked(tail, circles) if circles else tail
            return
    problem = "this annotation has no ##FASTA part. Give the genome's FASTA, and this file as its genes."
    raise InputError(path, problem)


def _with_circles_marked(blocks: Iterator[bytes], circles: set[bytes]) -> Iterator[bytes]:
    def marked(header: re.Match[bytes]) -> bytes:
        return header[0] + f" {genbank.CIRCULAR}".encode() if header[1] in circles else header[0]

    carried = b""  # a header that the block's end cuts
    for block in blocks:
        text = carried + block
        last_line = text.rfind(b"\n") + 1
        whole = last_line if text.startswith(b">", last_line) else len(text)
        carried = text[whole:]
        yield _HEADER.sub(marked, text[:whole])
    yield carried
