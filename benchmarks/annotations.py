"""Time the reading of a GFF3 shaped like Ensembl's for human, beside gffread.

Usage: python benchmarks/annotations.py FOLDER [SCALE]
"""

import random
import resource
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

_GENES = 63_000  # one in three codes; they make about 3.4 million lines
_READ = "import sys; from orthoduck.readers.annotations import read_annotation; read_annotation(sys.argv[1])"


def _gene_rows(number: int, rng: random.Random) -> Iterator[str]:
    start, strand, is_coding = 1 + 45_000 * (number // 24), rng.choice("+-"), number % 3 == 0
    biotype, gene = "protein_coding" if is_coding else "lncRNA", f"ENSG{number:011}"

    def row(kind: str, first: int, last: int, attributes: str, phase: object = ".") -> str:
        return f"{sequence}\thavana\t{kind}\t{first}\t{last}\t.\t{strand}\t{phase}\t{attributes}\n"

    sequence = number % 24 + 1
    yield "###\n"
    yield row(
        "gene" if is_coding else "ncRNA_gene",
        start,
        start + 40_000,
        f"ID=gene:{gene};Name=G{number};biotype={biotype};description=protein {number} of a family "
        f"[Source:HGNC Symbol%3BAcc:HGNC:{number}];gene_id={gene};logic_name=havana_homo_sapiens;version=3",
    )
    for isoform in range(rng.randint(1, 15 if is_coding else 3)):
        name, codes = f"{20 * number + isoform:011}", is_coding and isoform % 3 < 2
        starts = sorted(rng.sample(range(start, start + 39_000, 1000), rng.randint(2, 15 if codes else 7)))
        yield row(
            "mRNA" if codes else "lnc_RNA",
            starts[0],
            starts[-1] + 149,
            f"ID=transcript:ENST{name};Parent=gene:{gene};Name=G{number}-{201 + isoform};biotype={biotype};"
            f"tag=basic;transcript_id=ENST{name};transcript_support_level=1;version=2",
        )
        parent = f"Parent=transcript:ENST{name}"
        for rank, at in enumerate(starts, start=1):
            exon = f"Name=ENSE{at:011};constitutive=0;ensembl_end_phase=0;ensembl_phase=0"
            yield row("exon", at, at + 149, f"{parent};{exon};exon_id=ENSE{at:011};rank={rank};version=1")
            if codes:
                yield row("CDS", at, at + 149, f"ID=CDS:ENSP{name};{parent};protein_id=ENSP{name}", 0)
        for kind in ("five_prime_UTR", "three_prime_UTR", "three_prime_UTR") if codes else ():
            yield row(kind, starts[0], starts[0] + 9, parent)
    for _ in range(3):
        yield row("biological_region", start, start + 500, "external_name=oe %3D 0.79;logic_name=cpg")


def _cpu_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _write(folder: Path, scale: float) -> Path:
    path, rng = folder / f"genes_{scale:g}.gff3", random.Random(1)
    if not path.exists():
        with path.open("w") as file:
            file.write("##gff-version 3\n")
            for number in range(int(scale * _GENES)):
                file.writelines(_gene_rows(number, rng))
    return path


def main(folder: Path, scale: float) -> None:
    path = _write(folder, scale)
    _cpu_seconds([sys.executable, "-c", _READ, str(_write(folder, 0.01))])  # compiles the kernel
    print(f"{path.stat().st_size / 1e6:,.0f} MB")
    print(f"orthoduck: {_cpu_seconds([sys.executable, '-c', _READ, str(path)]):.1f} CPU seconds")
    print(f"peak: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6:.2f} GB")
    if shutil.which("gffread"):
        print(f"gffread: {_cpu_seconds(['gffread', str(path)]):.1f} CPU seconds")


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else 1)
