"""How a genome's DNA is searched for the genes of its relatives."""

from typing import Annotated, NamedTuple


class GenomeSketch(NamedTuple):
    """The MinHash sketch of a genome's proteins, by which its nearest relatives are chosen."""

    kmer_length: Annotated[
        int, "residues", "Rarely shared by chance, and 1 in 25 is still shared at 70% identity"
    ] = 9
    sketch_size: Annotated[int, "k-mers", "Gives the shared fraction to about one percentage point"] = 2000


class BareAssemblies(NamedTuple):
    """An assembly without an annotation gets its genes from donors: annotated relatives that have DNA."""

    min_shared_kmers: Annotated[
        float, "fraction of a donor's k-mers", "About 65% identity. Unrelated bacteria share under 1%"
    ] = 0.02
    max_size_ratio: Annotated[
        int, "times a donor's bases", "In a far larger assembly, such as a host's, k-mers recur by chance"
    ] = 100
    min_explained: Annotated[
        float,
        "fraction of the most residues that any genome shares",
        "Keeps an annotated plasmid or organelle from being the nearest donor",
    ] = 0.5
    max_donors: Annotated[int, "genomes", "Each costs a lift, and adds fewer genes than the one before"] = 3
    min_new_kmers: Annotated[
        int, "k-mers of a sketch", "A further donor's lift must promise genes, and one k-mer may be chance"
    ] = 2
    min_lifted_genes: Annotated[
        float, "fraction of the nearest donor's genes", "Less is a plasmid, an organelle or a chromosome"
    ] = 0.25
    max_overlap: Annotated[
        float,
        "fraction of the shorter gene's coding bases",
        "Neighbours overlap by a few codons; more makes two donors' genes rivals for one locus",
    ] = 0.25
    min_replacing_length: Annotated[
        float,
        "fraction of the other gene's coding bases",
        "Two models of one locus are about as long if they differ by no more than a nearby start codon",
    ] = 0.9
    min_copied: Annotated[
        float, "fraction of its bases", "A copy of an annotated genome's DNA may add a phage or a spike-in"
    ] = 0.99
    sampled_genes: Annotated[int, "genes", "Enough to tell whether an annotation lies on an assembly"] = 200
    min_in_frame: Annotated[
        float, "fraction of the sampled genes", "On another assembly, the first indel shifts the rest"
    ] = 0.9
    min_own_kmers: Annotated[
        float, "fraction of a proteome's k-mers", "Its own DNA has all but those that introns split"
    ] = 0.7
    min_all_kmers: Annotated[
        float, "fraction of a proteome's k-mers", "Only warns that the assembly may be that proteome's own"
    ] = 0.99


GENOME_SKETCH = GenomeSketch()
BARE_ASSEMBLIES = BareAssemblies()
