"""The Ensembl Compara MySQL dump, streamed: only the rows of the two species are ever held.

The columns that are needed have kept their places since release 81, so the .sql.gz is not.
"""

import csv
import io
import logging
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from orthoduck.errors import InputError
from orthoduck.readers.mysql_dump import field_text, numbered_rows, table_file
from orthoduck.readers.references.pairs import NOT_ORTHOLOGS, Pair, Request, checked_type
from orthoduck.readers.references.species import choose_species
from orthoduck.readers.streams import open_bytes
from orthoduck.runtime import limits

logger = logging.getLogger("orthoduck")
FORMAT = "Compara dump"
BLOCK_BYTES = 1 << 23
_MOST_DIGITS = 18
_TABLES = ("genome_db", "gene_member", "homology_member", "homology")
_MALFORMED = "this is not a row of that Compara table. Download the table again."


def dump_folder(path: Path) -> Path | None:
    """The dump that a path names, by its folder or by one of its tables."""
    if path.is_dir():
        return path
    is_table = path.name.partition(".txt")[0] in _TABLES and table_file(path.parent, "homology_member")
    return path.parent if is_table and path.exists() else None


def read_compara(folder: Path, request: Request) -> Iterator[Pair]:
    files = {table: file for table in _TABLES if (file := table_file(folder, table))}
    if missing := [f"{table}.txt.gz" for table in _TABLES if table not in files]:
        problem = f"a folder is read as a Compara dump, and this one lacks {', '.join(missing)}."
        raise InputError(folder, f"{problem} Download what is missing, or name a table of orthologs.")
    species_of = {str(genome): name for genome, name in _columns(files["genome_db"], 2)}

    def members() -> Iterator[tuple[int, str, str]]:
        for member, gene, genome in _columns(files["gene_member"], 1, 5):
            if species := species_of.get(genome):
                yield member, species, gene

    chosen = choose_species(folder, ((species, gene) for _, species, gene in members()), request)
    genes: dict[str, dict[int, str]] = {species: {} for species in chosen}
    for member, species, gene in members():
        if species in genes:
            genes[species][member] = gene
    one, two = genes.values()
    links = _links(files["homology_member"], np.array(list(one)), np.array(list(two)))
    types = pd.Series(dict(_types(files["homology"], links.index)), name="type", dtype=object)
    for member1, member2, kind in links.join(types, how="inner").itertuples(index=False):
        if kind != NOT_ORTHOLOGS:
            yield Pair(one[member1], two[member2], kind)


def _columns(path: Path, *places: int) -> Iterator[tuple]:
    """The key of each row, and the text at the given places, from a table that may hold escapes."""
    with open_bytes(path) as source:
        for number, fields in numbered_rows(source, path):
            if len(fields) <= max(places) or not fields[0].isdigit() or len(fields[0]) > _MOST_DIGITS:
                raise InputError(path, _MALFORMED, number)
            yield int(fields[0]), *(field_text(fields[place]) or "" for place in places)


def _links(path: Path, members1: np.ndarray, members2: np.ndarray) -> pd.DataFrame:
    """By homology id, member1 and member2 of each homology that has a member in both species."""
    kept: list[list[pd.Series]] = [[], []]
    for _, block in _blocks(path, ["int64", "int64"]):
        member = block.set_index(0)[1]
        for found, wanted in zip(kept, (members1, members2), strict=True):
            found.append(member[member.isin(wanted)])
    one, two = (pd.concat(found) for found in kept)
    one, two = one[one.index.isin(two.index)], two[two.index.isin(one.index)]
    return pd.DataFrame({"member1": one.groupby(level=0).first(), "member2": two.groupby(level=0).first()})


def _types(path: Path, homologies: pd.Index) -> Iterator[tuple[int, str]]:
    unseen = len(homologies)
    for first_line, block in _blocks(path, ["int64", "int64", "category"]):
        for row, homology, _, description in block[block[0].isin(homologies)].itertuples(name=None):
            unseen -= 1
            yield homology, checked_type(str(description), path, first_line + row)
    if unseen > 0:
        logger.warning("%s lacks %s homologies of these species. Is it whole?", path, f"{unseen:,}")


def _blocks(path: Path, types: list[str]) -> Iterator[tuple[int, pd.DataFrame]]:
    """The leading columns of a huge table without free text, a block at a time, with its first line."""
    line = 1
    with open_bytes(path) as source:
        stream = io.BufferedReader(source)
        while text := stream.read(BLOCK_BYTES) + stream.readline(limits.MAX_LINE_BYTES):
            if len(text) - text.rfind(b"\n") > limits.MAX_LINE_BYTES:
                raise InputError(path, _MALFORMED, line + text.count(b"\n"))
            if text.strip():
                yield line, _parsed(text, types, path, line)
            line += text.count(b"\n")
        if not source.head.strip():
            raise InputError(path, "the table is empty. Download it again.")


@np.errstate(invalid="ignore")  # pandas warns of a number that it cannot cast, before it raises
def _parsed(text: bytes, types: list[str], path: Path, first_line: int) -> pd.DataFrame:
    try:
        return pd.read_csv(
            io.BytesIO(text),
            sep="\t",
            header=None,
            usecols=range(len(types)),
            dtype=dict(enumerate(types)),
            quoting=csv.QUOTE_NONE,
            na_filter=False,
            encoding_errors="replace",
        )
    except (ValueError, OverflowError):
        whole = re.compile(
            b"\t".join(rb"\d{1,18}" if kind == "int64" else rb"\w+" for kind in types) + rb"(\t|$)"
        )
        lines = enumerate(text.splitlines(), start=first_line)
        broken = next((number for number, line in lines if line and not whole.match(line)), first_line)
        raise InputError(path, _MALFORMED, broken) from None
