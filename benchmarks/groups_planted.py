"""Plant unannotated, broken, deleted and hidden genes in a real genome, and judge the statuses of `groups`.

    python -m benchmarks.groups_planted GENOME GENES --relatives FOLDER

The genome is grouped with its relatives twice: as it is, and with the planted genes. Those are chosen among
the genes that are sound and single in every genome.
"""

import argparse
import random
import tempfile
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path

import duckdb
import numpy as np

import orthoduck
from benchmarks.fasta import write_record
from benchmarks.planting import Edit, edited, lone_genes
from orthoduck.proteins.cds_files import gather_from
from orthoduck.readers.annotations import fit_annotation, read_annotation
from orthoduck.readers.annotations.records import REVERSE, Cds, Gene
from orthoduck.readers.genomes.genome_file import read_genome

NAME = "planted"
# The gene leaves the annotation, except for those that a gene finder would still call in part.
RIGHT_STATUS = {
    "unannotated": "unannotated",
    "frameshift": "broken",
    "premature stop": "broken",
    "annotated up to a premature stop": "broken",
    "deleted": "absent",
    "in a gap": "unknown",
    "half in a gap": "partial",
}
_MIN_CDS = 300  # bases, so that a mutation in the middle is far from both ends
_UNTOUCHED_BETWEEN = 4  # genes
_GAP = b"N" * 100
_NO_ROW = ("none", "its ortholog has become a piece of another gene")
_SQL = Path(__file__).parent / "sql"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("genome")
    parser.add_argument("genes")
    parser.add_argument("--relatives", type=Path, required=True, help="a folder of annotated genomes")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder for the genomes and the results")
    given = parser.parse_args()
    sequences, genes = _read(given.genome, given.genes)
    with tempfile.TemporaryDirectory() as scratch:
        top = given.keep or Path(scratch)
        folder = top / "genomes"
        folder.mkdir(parents=True, exist_ok=True)
        for path in given.relatives.iterdir():
            (folder / path.name).unlink(missing_ok=True)
            (folder / path.name).symlink_to(path.resolve())

        _write(folder, sequences, genes, {})
        orthoduck.groups(folder, top / "groups")
        relative_of = dict(_rows(top, "single_sound_genes"))
        planted, edits, genes = plant(genes, set(relative_of), given.seed)
        _write(folder, sequences, genes, edits)
        orthoduck.groups(folder, top / "groups")
        status_of = {gene: (status, cause) for gene, status, cause in _rows(top, "planted_statuses")}
    _report(planted, {gene: status_of.get(relative, _NO_ROW) for gene, relative in relative_of.items()})


def plant(
    genes: list[Gene], allowed: set[str], seed: int
) -> tuple[dict[str, str], dict[str, list[Edit]], list[Gene]]:
    """The kind of each planted gene, the edits of each sequence, and the genes that stay annotated."""
    chance = random.Random(seed)
    planted: dict[str, str] = {}
    edits: dict[str, list[Edit]] = defaultdict(list)
    waiting = chance.randint(0, _UNTOUCHED_BETWEEN)
    for gene in lone_genes(genes):
        waiting -= 1
        cds = gene.longest_cds
        if waiting >= 0 or gene.gene_id not in allowed or not cds or cds.length < _MIN_CDS:
            continue
        if (site := _middle_codon(cds, chance)) is None:
            continue
        kind = planted[gene.gene_id] = list(RIGHT_STATUS)[len(planted) % len(RIGHT_STATUS)]
        edits[gene.sequence] += _edits(kind, gene, site[1])
        if kind == "annotated up to a premature stop":
            _end_at(cds, *site)
        waiting = _UNTOUCHED_BETWEEN
    kept = [gene for gene in genes if planted.get(gene.gene_id, "annotated").startswith("annotated")]
    return planted, edits, kept


def _middle_codon(cds: Cds, chance: random.Random) -> tuple[int, int] | None:
    """The number of its exon, and its start. None if it would lie beside an intron."""
    offset = 3 * int(chance.uniform(0.3, 0.6) * cds.length / 3) + cds.parts[0].phase
    for number, part in enumerate(cds.parts):
        if offset < (length := part.end - part.start):
            start = part.end - offset - 3 if part.strand == REVERSE else part.start + offset
            return (number, start) if 9 <= offset <= length - 12 else None
        offset -= length
    return None


def _edits(kind: str, gene: Gene, codon: int) -> list[Edit]:
    stop = Edit(codon, codon + 3, b"TTA" if gene.strand == REVERSE else b"TAA")
    return {
        "unannotated": [],
        "frameshift": [Edit(codon, codon + 1, b"")],
        "premature stop": [stop],
        "annotated up to a premature stop": [stop],
        "deleted": [Edit(gene.start, gene.end, b"")],
        "in a gap": [Edit(gene.start, gene.end, _GAP)],
        "half in a gap": [Edit(codon, gene.end, _GAP)],
    }[kind]


def _end_at(cds: Cds, exon: int, codon: int) -> None:
    *whole, last = list(cds.parts)[: exon + 1]
    cds.parts = [
        *whole,
        last._replace(start=codon) if last.strand == REVERSE else last._replace(end=codon + 3),
    ]


def _read(genome_path: str, genes_path: str) -> tuple[dict[str, bytes], list[Gene]]:
    genome = read_genome(genome_path)
    lengths = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
    gather = gather_from(genome)
    sequences = {
        name: gather([name], np.array([0]), np.array([length])).tobytes() for name, length in lengths.items()
    }
    genes = fit_annotation(read_annotation(genes_path, []), lengths, genome_path).genes
    return sequences, [gene for gene in genes if gene.cdss]


def _write(
    folder: Path, sequences: dict[str, bytes], genes: list[Gene], edits: Mapping[str, list[Edit]]
) -> None:
    """Each gene's longest CDS, moved by the edits before it."""
    with (folder / f"{NAME}.fa").open("wb") as file:
        for name, bases in sequences.items():
            write_record(file, name, edited(bases, edits.get(name, [])))
    ends = {name: [edit.end for edit in edits.get(name, [])] for name in sequences}
    shifts = {
        name: [0, *accumulate(len(edit.bases) - (edit.end - edit.start) for edit in edits.get(name, []))]
        for name in sequences
    }
    lines = ["##gff-version 3"]
    for gene in genes:
        cds = gene.longest_cds
        assert cds
        marks = ";pseudo=true" if gene.stated_flaw == "pseudogene" else ""
        marks += f";transl_table={cds.genetic_code}" if cds.genetic_code else ""
        for part in cds.parts:
            shift = shifts[part.sequence][bisect_right(ends[part.sequence], part.start)]
            place = (
                part.start + shift + 1,
                part.end + shift,
                ".",
                "-" if part.strand == REVERSE else "+",
                part.phase,
            )
            lines.append(
                "\t".join(map(str, (part.sequence, ".", "CDS", *place, f"ID={gene.gene_id}{marks}")))
            )
    (folder / f"{NAME}.gff3").write_text("\n".join(lines) + "\n")


def _rows(top: Path, query: str) -> list[tuple]:
    with duckdb.connect(top / "groups" / "groups.duckdb", read_only=True) as connection:
        return connection.execute((_SQL / f"{query}.sql").read_text(), {"name": NAME}).fetchall()


def _report(planted: dict[str, str], statuses: dict[str, tuple[str, str | None]]) -> None:
    right: Counter[str] = Counter()
    for gene, (status, cause) in statuses.items():
        kind = planted.get(gene, "untouched")
        if status == RIGHT_STATUS.get(kind, "present"):
            right[kind] += 1
        else:
            print(f"{gene}, {kind}: {status} ({cause})")
    totals = Counter(planted.get(gene, "untouched") for gene in statuses)
    print("\n| Planted | Right status | Genes | Right |\n|---|---|---|---|")
    for kind, status in (*RIGHT_STATUS.items(), ("untouched", "present")):
        print(f"| {kind} | `{status}` | {totals[kind]:,} | {right[kind]:,} |")
    share = (right.total() - right["untouched"]) / len(planted)
    print(f"\n{share:.1%} of {len(planted):,} planted genes have the right status.")


if __name__ == "__main__":
    main()
