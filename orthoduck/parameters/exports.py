"""The sequences and alignments that are exported from the groups of many genomes."""

from typing import Annotated, NamedTuple


class MultipleAlignment(NamedTuple):
    """The progressive alignment of a group's proteins, with BLOSUM62."""

    gap_open: Annotated[float, "raw score", "Half is paid at each end of a gap"] = 11.0
    gap_extend: Annotated[
        float, "raw score per residue", "Low, since a whole exon or domain may be missing"
    ] = 0.5
    score_offset: Annotated[float, "raw score per pair of residues", "Keeps diverged regions aligned"] = 0.5
    end_gap_share: Annotated[
        float, "fraction of an inner gap's cost", "Annotations often differ in where a protein starts"
    ] = 0.5
    kmer_length: Annotated[
        int, "residues", "Distant orthologs still share some, for the first guide tree"
    ] = 3
    allele_window: Annotated[int, "residues", "Two indels that cancel would leave one mostly different"] = 10
    max_allele_differences: Annotated[
        int, "residues per window", "Proteins of one length that differ no more are stacked without gaps"
    ] = 3
    max_refined: Annotated[
        int, "proteins that are not such alleles", "Refining takes time with the square of their number"
    ] = 100
    max_refined_cells: Annotated[
        int,
        "such proteins times columns squared",
        "Keeps the refining of giant proteins to ten seconds or so",
    ] = 10**9


MULTIPLE_ALIGNMENT = MultipleAlignment()
