"""Tell an annotation's format by its content, read it, and choose genes by biotype."""

import hashlib
import itertools
import logging
import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers.annotations import bed, cells, ensembl, genbank, gff3, gtf
from orthoduck.readers.annotations.features import FeatureTable
from orthoduck.readers.annotations.records import Annotation
from orthoduck.readers.genbank import is_genbank
from orthoduck.readers.streams import HEAD_BYTES, PathLike, Source, numbered_lines, open_bytes

_FORMATS = "Give GFF3, GTF, BED, GenBank or the folder of an Ensembl core dump."
_MOST_TITLE_ROWS = 3
_MOST_UNDECIDED_LINES = 1000
_GFF3_ATTRIBUTE = re.compile(r'(?:^|[\t,;" ])[A-Za-z_]+=')
_GTF_ATTRIBUTE = re.compile(r'(?:^|[\s,;"])(gene_id|transcript_id|name)[ \xa0]+[^\s=]')


def read_annotation(
    path: PathLike, biotypes: Sequence[str] = (), *, whole: bool = False, genetic_code: int | None = None
) -> Annotation:
    """Read the genes of a file, or of an Ensembl core dump's folder; of all biotypes if none is given."""
    annotation = Annotation(os.fspath(path))
    if Path(path).is_dir():
        annotation.format = "Ensembl core"
        annotation.genes = ensembl.read_genes(annotation)
    else:
        digest = hashlib.sha256()
        with open_bytes(path, digest.update) as source:
            _read_file(source, annotation)
            while source.read(HEAD_BYTES):  # the checksum covers a FASTA tail too
                pass
        annotation.sha256 = digest.hexdigest()
    if not annotation.genes:
        raise InputError(path, "it holds no gene, transcript or CDS. Give the genome's gene annotation.")
    for gene in annotation.genes:
        gene.biotype = gene.biotype or ("protein_coding" if gene.codings else None)
    if biotypes:
        _choose_biotypes(annotation, tuple(biotypes))
    return annotation


def _read_file(source: Source, annotation: Annotation) -> None:
    path = annotation.path
    if is_genbank(source.head):
        annotation.format, annotation.genes = "GenBank", genbank.read_genes(source, annotation)
        return
    if b"\0" in source.head[:1024]:
        raise InputError(path, f"this is not a text file. {_FORMATS}")
    lines = numbered_lines(source, path)
    seen = _up_to_first_row(lines, path)
    number, first_row = seen[-1]
    delimiter = cells.delimiter_of(first_row)
    row = cells.split_cells(first_row, delimiter)
    says_gff = any("gff-version" in line for _, line in seen[:-1])
    if len(row) in (16, 17) and row[0].isdecimal() and row[6] in ("1", "-1"):
        raise InputError(path, "this is one table of an Ensembl core dump. Give the folder that holds it.")
    if not says_gff and _is_bed(row):
        annotation.format = "BED"
        annotation.genes = bed.read_genes(itertools.chain(seen, lines), delimiter, path)
    elif says_gff or len(row) >= 8 or (delimiter == "\t" and len(row) >= 5 and row[3].isdecimal()):
        annotation.format = _dialect(seen, lines)
        table = FeatureTable(itertools.chain(seen, lines), delimiter, annotation)
        annotation.genes = gff3.read_genes(table) if annotation.format == "GFF3" else gtf.read_genes(table)
    else:
        raise InputError(path, f"this line is in no known annotation format. {_FORMATS}", number)


def _up_to_first_row(lines: cells.Lines, path: str) -> list[tuple[int, str]]:
    """The comments and the first row of data, without the title and header that a spreadsheet may add."""
    seen: list[tuple[int, str]] = []
    titles: list[int] = []
    for number, line in lines:
        if cells.comment(line):
            seen.append((number, line))
        elif line.startswith(">"):
            raise InputError(path, f"this is FASTA, which holds no genes. {_FORMATS}", number)
        elif cells.is_blank(line) or line.startswith(("track ", "browser ")):
            continue
        elif _is_row(line):
            for title in titles:
                logging.getLogger("orthoduck").warning(f"{path}, line {title}: skipped as a title or header.")
            return [*seen, (number, line)]
        else:
            titles.append(number)
            if len(titles) > _MOST_TITLE_ROWS:
                break
    if titles:
        raise InputError(path, f"this line is in no known annotation format. {_FORMATS}", titles[0])
    raise InputError(path, f"it holds no genes: it is empty, or has only comments. {_FORMATS}")


def _is_row(line: str) -> bool:
    delimiter = cells.delimiter_of(line)
    row = cells.split_cells(line, delimiter)
    numbers = sum(cell[:1].isdecimal() for cell in row[1:5])
    return numbers >= (2 if delimiter == " " else 1) or (len(row) > 8 and row[6] in ("+", "-"))


def _is_bed(row: list[str]) -> bool:
    """Lenient with few columns, so that a bad number in the first row gets its own message."""
    numbers = [cell[:1].isdecimal() for cell in row[1:3]]
    return len(row) >= 3 and (all(numbers) if len(row) >= 8 else any(numbers))


def _dialect(seen: list[tuple[int, str]], lines: cells.Lines) -> str:
    """Read on, into `seen`, until attributes show the dialect: AUGUSTUS opens with bare ids."""
    for _ in range(_MOST_UNDECIDED_LINES):
        line = seen[-1][1]
        if not cells.comment(line):
            as_gff3, as_gtf = _GFF3_ATTRIBUTE.search(line), _GTF_ATTRIBUTE.search(line)
            if as_gtf and not (as_gff3 and as_gff3.start() < as_gtf.start()):
                return "GFF2" if as_gtf[1] == "name" else "GTF"
            if as_gff3:
                break
        if (following := next(lines, None)) is None:
            break
        seen.append(following)
    return "GFF3"


def _choose_biotypes(annotation: Annotation, biotypes: tuple[str, ...]) -> None:
    present = Counter(gene.biotype for gene in annotation.genes if gene.biotype)
    listing = ", ".join(f"{biotype} ({count:,})" for biotype, count in present.most_common())
    wanted = {biotype.casefold() for biotype in biotypes}
    chosen = {biotype for biotype in present if biotype.casefold() in wanted}
    if not present:
        raise InputError(annotation.path, "it gives no biotypes and no CDS to choose by. Drop --biotype.")
    found = {biotype.casefold() for biotype in chosen}
    if absent := " or ".join(repr(biotype) for biotype in biotypes if biotype.casefold() not in found):
        problem = f"no gene has the biotype {absent}. Choose among: {listing}."
        if not chosen:
            raise InputError(annotation.path, problem)
        logging.getLogger("orthoduck").warning(f"{annotation.path}: {problem}")
    annotation.genes = [gene for gene in annotation.genes if gene.biotype in chosen]
    annotation.biotypes = biotypes
