from pathlib import Path
from typing import Annotated

import typer

import orthoduck
from orthoduck.cli.options import Biotypes, Memory, MinLength, Threads
from orthoduck.cli.progress import progress_bar


def groups(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="GENOME GENES...", help="Each genome, followed by its annotation; a GenBank file twice."
        ),
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FOLDER", help="For the groups and the pairs' databases."),
    ],
    biotype: Biotypes = None,
    min_length: MinLength = 20,
    threads: Threads = None,
    memory: Memory = None,
    force: Annotated[bool, typer.Option("--force", help="Replace pairs made from other inputs.")] = False,
) -> None:
    """Group the lineal orthologs of several genomes.

    Every pair is compared, unless the folder holds it. The groups go to groups.tsv and groups.orthoxml.
    """
    if len(files) % 2:
        raise orthoduck.OrthoduckError(
            "Each genome needs its annotation: A.fa A.gff3 B.fa B.gff3 C.fa C.gff3."
        )
    with progress_bar() as progress:
        table = orthoduck.groups(
            zip(files[::2], files[1::2], strict=True),
            output,
            biotypes=biotype or (),
            min_length=min_length,
            threads=threads,
            memory=memory,
            force=force,
            progress=progress,
        )
    complete = ((table["genomes"] == len(files) // 2) & table["transitive"]).sum()
    print(f"Groups          {len(table):,}, in {output / 'groups.tsv'}")
    print(f"In all genomes  {complete:,} with one gene each and every pair called")
    print(f"Not transitive  {(~table['transitive']).sum():,}; see the column problem")
