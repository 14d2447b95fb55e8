"""Call orthologs from all the evidence: nucleotide nems, protein nems, and neighbouring genes."""

from orthoduck.database.steps import Database
from orthoduck.orthology.hits import cover_hits, score_hits
from orthoduck.proteins.hits import protein_hits
from orthoduck.proteins.matches import store_protein_nems
from orthoduck.proteins.stored import load_proteins

CHANCE_CALLS = 0.05  # expected between unrelated genomes; it sets the floor
LEAST_BITS = 10  # the floor for a pair that its neighbours point to
NUCLEOTIDE_WEIGHT = 0.1  # in coding genes the bases mostly repeat what the amino acids say
NEIGHBOURHOOD = 4  # genes on either side
NEIGHBOUR_BONUS = 0.1
_ROUNDS = 2  # of counting neighbours and choosing again


def call_orthologs(database: Database) -> None:
    """Recompute all else that follows from the genes, once `score_proteins` has run."""
    score_hits(database)
    database.apply(
        "orthology/calls/weigh",
        chance_calls=CHANCE_CALLS,
        least_bits=LEAST_BITS,
        nucleotide_weight=NUCLEOTIDE_WEIGHT,
    )
    for _ in range(1 + _ROUNDS):
        database.apply(
            "orthology/calls/count_neighbours",
            reach=NEIGHBOURHOOD,
            bonus=NEIGHBOUR_BONUS,
            least_bits=LEAST_BITS,
        )
        database.apply("orthology/calls/choose")
    database.apply("orthology/calls/store", least_bits=LEAST_BITS)
    cover_hits(database)


def score_proteins(database: Database) -> None:
    """Fill the temporary table protein_hit. It reads the table `protein` as it stands."""
    database.apply("orthology/calls/start")
    proteins = load_proteins(database)
    if not 0 < proteins.genome2_start < len(proteins.residues):
        return
    store_protein_nems(database, proteins)
    for hits in protein_hits(database, proteins):
        with database.staged(new_protein_hit=hits):
            database.apply("orthology/calls/add_protein_hits", least_bits=LEAST_BITS)
