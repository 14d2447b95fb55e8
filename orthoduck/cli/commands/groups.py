from pathlib import Path
from typing import Annotated, Any

import typer

import orthoduck
from orthoduck.cli.describe import describe_pangenome
from orthoduck.cli.options import Biotypes, Memory, Threads
from orthoduck.cli.progress import progress_bar


def groups(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FOLDER | GENOME GENES...",
            help="A folder of genomes. Or each genome, followed by its annotation; a GenBank file twice.",
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FOLDER", help="For the tables and the databases.")
    ],
    species_tree: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            readable=False,
            help="A rooted tree of a folder's genomes, in Newick format.",
            show_default="inferred",
        ),
    ] = None,
    biotype: Biotypes = None,
    genetic_code: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="NCBI's translation table, for a folder.",
            show_default="each annotation's, or 1",
        ),
    ] = None,
    single_copy_fasta: Annotated[
        bool, typer.Option("--single-copy-fasta", help="Write the proteins of each marker of all genomes.")
    ] = False,
    min_length: Annotated[int, typer.Option(metavar="N", help="The shortest match of DNA.")] = 20,
    threads: Threads = None,
    memory: Memory = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Compare on this Dask cluster.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files made from other inputs.")] = False,
) -> None:
    """Find the orthogroups and trees of a folder of genomes.

    It may hold proteomes, genomes with annotations, and GenBank files, which are paired by their names.
    An assembly without an annotation gets the genes of its annotated relatives.
    Finished work is reused after an interruption, and when a genome is added.
    Unchanged groups keep their ids.

    With the files named one by one, the DNA of every pair is compared into a database of its own, and the
    lineal groups alone are written.
    """
    if len(files) == 1:
        from orthoduck.api.groups import group_folder
        from orthoduck.jobs.groups.job import FolderJob
        from orthoduck.runtime.resources import Resources

        resources = Resources.choose(threads, memory)
        with progress_bar() as progress:
            job = FolderJob(
                Path(files[0]),
                output,
                resources,
                biotype or [],
                genetic_code,
                single_copy_fasta,
                scheduler,
                force,
                progress,
                species_tree,
            )
            counts = group_folder(job, min_length)
        _print_orthogroups(counts, output)
        return
    if len(files) % 2:
        raise orthoduck.OrthoduckError(
            "Each genome needs its annotation: A.fa A.gff3 B.fa B.gff3 C.fa C.gff3. Or name their folder."
        )
    with progress_bar() as progress:
        table = orthoduck.groups(
            zip(files[::2], files[1::2], strict=True),
            output,
            species_tree=species_tree,
            biotypes=biotype or (),
            genetic_code=genetic_code,
            single_copy_fasta=single_copy_fasta,
            min_length=min_length,
            threads=threads,
            memory=memory,
            scheduler=scheduler,
            force=force,
            progress=progress,
        )
    complete = ((table["genomes"] == len(files) // 2) & table["transitive"]).sum()
    print(f"Groups          {len(table):,}, in {output / 'groups.tsv'}")
    print(f"In all genomes  {complete:,} with one gene each and every pair called")
    print(f"Not transitive  {(~table['transitive']).sum():,}; see the column problem")


def _print_orthogroups(counts: dict[str, Any], output: Path) -> None:
    print(f"Genes           {counts['genes']:,}, of which {counts['unassigned']:,} are unassigned")
    print(f"Orthogroups     {counts['orthogroups']:,}, in {output / 'orthogroups.tsv'}")
    print(f"In all genomes  {counts['core']:,}, of which {counts['single_copy']:,} with one gene each")
    for label, text in describe_pangenome(counts):
        print(f"{label:<16}{text}")
    print(f"Matrix          {output / 'gene_presence_absence.csv'}")
    print(f"Lineal groups   {counts['lineal_groups']:,}, in {output / 'groups.tsv'}")
    print(f"Species tree    {output / 'species_tree.nwk'}, rooted by {counts['rooted_by']}")
    print(f"Report          {output / 'report.html'}")
