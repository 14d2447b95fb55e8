"""Two proteomes with each kind of family, for what is made from the co-orthologs."""

from tests.orthology.proteomes import compare, drifted, random_genes


def with_copies(folder, copies=3):
    """Genome 2 has a young copy of g7, and g15 in two pieces. Both have an array of identical genes."""
    first, *genes = random_genes(30, seed=1)
    other = drifted(genes, 0.2, seed=2)
    array, letters = [(f"copy{number}", first[1]) for number in range(copies)], other[14][1]
    two = {
        "chr": [*other[:14], ("head", letters[:55]), ("tail", letters[60:]), *other[15:]],
        "x": drifted(other[6:7], 0.05, 3, "young"),
        "array": array,
    }
    return compare(folder, {"chr": genes, "array": array}, two)
