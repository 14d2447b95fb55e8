"""The one set of defaults of the ortholog calls. The steps in sql/orthology bind them by name."""

RULES = {
    # What counts as evidence
    "least_bits": 10,  # the floor for a pair with three agreeing neighbours
    "bits_per_neighbour": 4,  # each one fewer raises it so much
    "least_flanked_bits": 5,  # for a pair in its very place; under 1 in 100 unrelated pairs reach it
    "chance_calls": 0.05,  # expected between unrelated genomes; it sets the floor without neighbours
    "chance_share": 0.002,  # of the clear calls, by which that number grows
    "nucleotide_weight": 0.1,  # in coding genes the bases mostly repeat what the amino acids say
    "listed_copies": 4,  # each gene is paired with so many of the genes that have one and the same protein
    # Context. Distances are in genes.
    "reach": 4,  # the calls on either side that are a gene's neighbours
    "farthest": 30,  # no neighbour lies further off
    "widest_interval": 12,  # between two calls, in which the free genes are aligned
    "bonus": 0.25,  # for each neighbour
    "enough_neighbours": 2,  # more tell nothing more, and would rank the members of a tandem array by chance
    "tandem": 15,  # paralogs so close share their context
    "least_second_share": 0.3,  # of a gene's best score, for a call that only its neighbours speak for
    # Co-orthologs
    "least_paralog_bits": 20,
    "daughter_share": 0.95,  # of its parent's likeness to the ortholog, which a copy must have to its parent
    "other_region": 100,  # large gene clusters reach this far
    "word_share": 0.5,  # of the words that a sibling without a protein shares with its ortholog
    "least_nem_share": 0.1,  # of the sibling's evidence: the sibling's matches embed most of a copy's
    "siblings_tried": 3,
    "flank": 1000,
    "least_flank": 50,
}
