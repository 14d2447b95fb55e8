"""The SQL steps of the comparison of two gene sets, in the order in which they first run.

Each names the tables and views that it takes, and those that it makes or changes. The stored ones are in
docs/tables.md, and the others are temporary: the step that gives one says what it holds. A test holds this
list against the SQL.
"""

from typing import Any, NamedTuple

from orthoduck.database.steps import Database
from orthoduck.parameters import orthology
from orthoduck.parameters.listing import bindings

_BINDINGS = bindings(orthology)


class Step(NamedTuple):
    name: str  # its path below sql/
    takes: str
    gives: str

    def run(self, database: Database, **arguments: Any) -> Any:
        """Binds the parameters and the `arguments`. Returns the value that the step ends with, if any."""
        return database.apply(self.name, **(_BINDINGS | arguments))


DEFINE_MACROS = Step("orthology/define", takes="", gives="")

# Protein alignments. The search proposes most pairs; later steps ask for more through wanted_pair.
START_PAIRS = Step("orthology/proteins/start", takes="numbered_gene", gives="gene_protein protein_pair")
ADD_PAIRS = Step("orthology/proteins/add", takes="new_alignment", gives="protein_pair")
WANT_IDENTICAL = Step("orthology/proteins/want_identical", takes="gene_protein", gives="wanted_pair")

# The paper's hits: the nucleotide nems that lie inside two genes.
SIZE_BINS = Step("orthology/hits/size_bins", takes="gene_span", gives="bin_size")
START_HITS = Step("orthology/hits/start_hits", takes="", gives="genic_slice region_sum")
KEEP_SLICES = Step("orthology/hits/keep_slices", takes="new_slice", gives="genic_slice")
FIND_IDENTICAL = Step("orthology/hits/find_identical", takes="genic_slice gene", gives="identical_gene")
WEIGH_BASES = Step("orthology/hits/weigh_bases", takes="sequence segment bases", gives="")
KEEP_SUMS = Step("orthology/hits/keep_sums", takes="new_sum", gives="region_sum")
SCORE_HITS = Step("orthology/hits/score_pairs", takes="region_sum", gives="pair_score")
RANK_HITS = Step("orthology/hits/rank_pairs", takes="pair_score", gives="ranked_pair")
STORE_HITS = Step("orthology/hits/store_hits", takes="ranked_pair identical_gene", gives="class_hit")

# The one-to-one calls.
WEIGH_NUCLEOTIDES = Step(
    "orthology/calls/weigh_nucleotides",
    takes="pair_score identical_gene gene",
    gives="nucleotide_hit",
)
START_CALLS = Step(
    "orthology/calls/start",
    takes="gene gene_protein nucleotide_hit",
    gives="ranked_gene evidence_pair called_pair flanked_pair",
)
NUMBER_CALLS = Step("orthology/calls/number_calls", takes="called_pair ranked_gene", gives="called_gene")
FIND_NEIGHBOURS = Step(
    "orthology/calls/find_neighbours", takes="ranked_gene called_gene", gives="neighbourhood"
)
GATHER_EVIDENCE = Step(
    "orthology/calls/gather_evidence",
    takes="ranked_gene protein_pair nucleotide_hit flanked_pair",
    gives="evidence_pair",
)
SCORE_PAIRS = Step(
    "orthology/calls/score_pairs",
    takes="gene evidence_pair flanked_pair called_gene neighbourhood",
    gives="scored_pair",
)
CHOOSE_CALLS = Step("orthology/calls/choose", takes="scored_pair", gives="called_pair")
FIND_INTERVALS = Step(
    "orthology/calls/find_intervals", takes="ranked_gene called_gene neighbourhood", gives="syntenic_interval"
)
WANT_FLANKED = Step(
    "orthology/calls/want_flanked",
    takes="syntenic_interval ranked_gene called_gene",
    gives="wanted_pair flanked_pair",
)
LIST_HOMOLOGS = Step(
    "orthology/calls/list_homologs", takes="scored_pair", gives="seen_from_gene gene_top homolog"
)
WANT_LEFT_OVER = Step(
    "orthology/calls/want_left_over",
    takes="homolog called_gene ranked_gene protein_pair",
    gives="wanted_pair",
)

# Paralogs that were called because their partners are missing.
FIND_HOLES = Step("orthology/missing/find_holes", takes="syntenic_interval ranked_gene gene", gives="hole")
WEIGH_HOLES = Step(
    "orthology/missing/weigh_holes", takes="called_pair scored_pair hole", gives="displaced_call"
)
WITHHOLD = Step(
    "orthology/missing/withhold",
    takes="displaced_call homolog called_gene hole",
    gives="withheld_pair missing_partner called_pair",
)

# Split genes.
FIND_FRAGMENTS = Step("orthology/fragments/find", takes="ranked_gene homolog protein_pair", gives="fragment")
CALL_LONGEST = Step("orthology/fragments/call_longest", takes="fragment called_gene", gives="called_pair")
STORE_FRAGMENTS = Step("orthology/fragments/store", takes="fragment", gives="broken_model")
STORE_CALLS = Step(
    "orthology/calls/store",
    takes="evidence_pair protein_pair gene_protein scored_pair called_pair",
    gives="aligned_pair protein_alignment candidate",
)

# Co-orthologs.
FIND_SEEDS = Step(
    "orthology/families/find_seeds",
    takes="homolog called_gene withheld_pair",
    gives="seed_ortholog first_seed",
)
PROPOSE_COPIES = Step(
    "orthology/families/propose_copies",
    takes="homolog first_seed fragment ranked_gene gene_protein protein_pair gene",
    gives="proposed_copy wanted_pair",
)
START_CLADES = Step(
    "orthology/families/start_clades",
    takes="ranked_gene called_gene fragment protein_pair",
    gives="clade clade_link",
)
MERGE_CLADES = Step("orthology/families/merge_clades", takes="", gives="clade clade_link clade_fate")
FIND_IN_PARALOGS = Step(
    "orthology/families/find_in_paralogs",
    takes="clade seed_ortholog gene_protein called_gene",
    gives="in_paralog",
)
LOCATE_BASES = Step("orthology/families/locate_bases", takes="gene segment", gives="gene_piece")
GATHER_FAMILIES = Step(
    "orthology/families/gather",
    takes="seed_ortholog first_seed in_paralog proposed_copy shared_kmers homolog ranked_gene gene_protein "
    "protein_pair gene",
    gives="family_member edge",
)
START_COMPONENTS = Step("orthology/components/start", takes="edge", gives="adjacency component")
SPREAD_LABELS = Step("orthology/components/spread_labels", takes="adjacency", gives="component")
COUNT_NEIGHBOURS = Step(
    "orthology/families/count_neighbours",
    takes="family_member called_gene neighbourhood",
    gives="member_neighbours",
)
MATCH_FLANKS = Step(
    "orthology/families/match_flanks", takes="family_member gene occurrence", gives="member_flanks"
)
STORE_FAMILIES = Step(
    "orthology/families/store",
    takes="family_member component member_neighbours member_flanks gene",
    gives="co_ortholog",
)

# How much of each called gene its nems cover, and how far each call can be trusted.
START_COVERAGE = Step(
    "orthology/hits/start_coverage",
    takes="class_hit candidate identical_gene gene_span",
    gives="wanted_coverage best_pair",
)
STORE_COVERAGE = Step(
    "orthology/hits/store_coverage", takes="wanted_coverage covered", gives="class_coverage"
)
WEIGH_CALLS = Step(
    "orthology/missing/weigh_calls", takes="homolog called_gene co_ortholog fragment", gives="call_risk"
)
GRADE_CALLS = Step(
    "orthology/calls/grade",
    takes="ortholog co_ortholog displaced_call call_risk gene gene_protein coding_piece",
    gives="call_confidence",
)

# For the paper's control, the same join as in slices.py, with each occurrence's class and context.
BIN_GENES = Step("orthology/hits/bin_genes", takes="gene_span", gives="gene_bin")
CUT_OCCURRENCES = Step(
    "orthology/hits/cut_occurrences", takes="occurrence gene_bin", gives="occurrence_in_gene"
)

# For a file of format 1, these two stand in for the calling.
RECALL_EVIDENCE = Step(
    "orthology/calls/recall_evidence",
    takes="candidate",
    gives="nucleotide_hit wanted_pair co_ortholog broken_model call_confidence",
)
RECALL_CALLS = Step("orthology/calls/recall_calls", takes="candidate", gives="called_pair flanked_pair")
