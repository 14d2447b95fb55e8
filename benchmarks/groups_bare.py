"""Strip genomes of their annotations, run `orthoduck groups`, and count the known genes that come back.

The known genes are the coding ones that the annotation does not call pseudogenes or partial. Each is
compared, by its longest CDS, with the lifted gene that reads most of its codons in the same frame. It is

- found, if that gene reads half of its codons;
- whole, if that gene reads 90% of them, and is neither broken nor partial;
- exact, if it is whole, and a CDS of that gene has its very exons.

A lifted gene is extra if it is neither broken nor partial, and no annotated CDS reads half of its codons.
"""

import argparse
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.groups import timed
from benchmarks.lift import read_truth
from orthoduck.proteins.cds_files import gather_from
from orthoduck.readers.annotations import fit_annotation, read_annotation
from orthoduck.readers.annotations.records import FORWARD, Cds, Gene
from orthoduck.readers.folders.pairing import GenomeFiles, pair_folder
from orthoduck.readers.genomes.genome_file import read_genome_parts

FOUND, WHOLE = 0.5, 0.9  # of a known gene's codons


class Match(NamedTuple):
    known: Gene
    lifted: Gene | None
    shared: float  # of the known gene's codons

    @property
    def is_whole(self) -> bool:
        return bool(self.lifted and self.shared >= WHOLE and not self.lifted.stated_flaw)

    @property
    def is_exact(self) -> bool:
        ours = [_exons(cds) for cds in self.lifted.cdss] if self.lifted else []
        return self.is_whole and _exons(self.known.longest_cds) in ours


def _exons(cds: Cds | None) -> list[tuple[str, int, int]]:
    return sorted(part[:3] for part in cds.parts) if cds else []


def _codons(cds: Cds | None) -> Iterator[tuple[str, int]]:
    """The sequence of each, and the position of its first base with the sign of its strand."""
    for sequence, start, end, strand, phase in cds.parts if cds else ():
        first, stop = (start + 1, end + 1) if strand == FORWARD else (-end, -start)
        for position in range(first + phase, stop, 3):
            yield sequence, position


def match_genes(known: Sequence[Gene], lifted: Sequence[Gene]) -> list[Match]:
    readers = defaultdict(list)
    for number, gene in enumerate(lifted):
        for codon in {codon for cds in gene.cdss for codon in _codons(cds)}:
            readers[codon].append(number)
    matches = []
    for gene in known:
        codons = list(_codons(gene.longest_cds))
        counts = Counter(number for codon in codons for number in readers.get(codon, ()))
        best = max(counts, key=lambda number: (counts[number], not lifted[number].stated_flaw), default=None)
        if best is None:
            matches.append(Match(gene, None, 0))
        else:
            matches.append(Match(gene, lifted[best], counts[best] / len(codons)))
    return matches


def strip(genomes: Sequence[GenomeFiles], bare: Collection[str], folder: Path) -> dict[str, dict[str, int]]:
    """Fill `folder` with the genomes. Gives the lengths of the sequences of each bare one."""
    lengths = {}
    for files in genomes:
        paths = [files.sequences, *files.more_sequences]
        if files.name not in bare:
            for path in {*paths, *files.dna, files.genes or files.sequences}:
                (folder / path.name).symlink_to(path.absolute())
            continue
        genome = read_genome_parts([str(path) for path in files.dna or paths], lambda _: None)
        lengths[files.name] = dict(zip(genome.names, genome.lengths.tolist(), strict=True))
        gather = gather_from(genome)
        with (folder / f"{files.name}.fna").open("wb") as file:
            for name, length in lengths[files.name].items():
                bases = gather([name], np.array([0]), np.array([length])).tobytes()
                file.write(b">%b\n%b\n" % (name.encode(), bases))
    return lengths


def coding_genes(path: Path | None, lengths: dict[str, int]) -> list[Gene]:
    """None at all of an assembly that was left out."""
    if not path or not path.exists():
        return []
    return [gene for gene in fit_annotation(read_annotation(path), lengths, "").genes if gene.cdss]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="of annotated genomes, without subfolders")
    parser.add_argument("bare", nargs="+", metavar="GENOME", help="to be stripped")
    parser.add_argument("--beside", nargs="+", metavar="GENOME", help="the annotated ones (all others)")
    parser.add_argument("--only", type=Path, metavar="TRUTH", help="count the genes in its column gene2")
    parser.add_argument("--misses", action="store_true", help="list the known genes that are not whole")
    parser.add_argument("--threads", type=int, default=2, help="(%(default)s)")
    options = parser.parse_args()
    genomes = {files.name: files for files in pair_folder(options.folder).genomes}
    names = dict.fromkeys([*options.bare, *(options.beside or genomes)])
    if unknown := [name for name in names if name not in genomes]:
        parser.error(f"The folder has no genome {', '.join(unknown)}.")
    counted = {gene for _, gene in read_truth(options.only)} if options.only else None

    print("| Assembly | Sequences | Known genes | Found | Whole | Exact | Lifted genes | Extra |")
    print(f"{'| --- ' * 8}|")
    misses = []
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "genomes").mkdir()
        lengths = strip([genomes[name] for name in names], options.bare, scratch / "genomes")
        command = [sys.executable, "-m", "orthoduck", "groups", "genomes", "-o", "out"]
        outcome = timed([*command, "--threads", str(options.threads)], scratch)
        for name in options.bare:
            annotated = coding_genes(genomes[name].genes, lengths[name])
            known = [gene for gene in annotated if not gene.stated_flaw]
            known = [gene for gene in known if counted is None or gene.gene_id in counted]
            lifted = coding_genes(scratch / "out" / "annotations" / f"{name}.gff3", lengths[name])
            matches = match_genes(known, lifted)
            found = sum(match.shared >= FOUND for match in matches)
            whole, exact = sum(match.is_whole for match in matches), sum(match.is_exact for match in matches)
            sound = [gene for gene in lifted if not gene.stated_flaw]
            extra = sum(match.shared < FOUND for match in match_genes(sound, annotated))
            counts = (len(lengths[name]), len(known), found, whole, exact, len(lifted), extra)
            print(f"| {name} | {' | '.join(f'{count:,}' for count in counts)} |")
            misses += [match for match in matches if not match.is_whole]
    print(f"\n{outcome.seconds:.1f} s, {outcome.cpu_seconds:.1f} CPU s, {outcome.peak_bytes / 1e6:,.0f} MB")
    for gene, ours, shared in misses if options.misses else ():
        exons = _exons(gene.longest_cds)
        verdict = f"{ours.stated_flaw or 'sound'}\t{_exons(ours.longest_cds)}" if ours else "not found"
        print(f"{gene.gene_id}\t{exons}\t{shared:.2f}\t{verdict}")


if __name__ == "__main__":
    main()
