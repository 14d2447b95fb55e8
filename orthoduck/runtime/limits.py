"""The sizes beyond which a job is refused. The bit fields of the core leave room for them."""

MAX_BASES = 64 * 10**9  # A, C, G and T in one genome; wheat has 16 billion
MAX_RECORDS = 50 * 10**6  # sequences in one genome
MAX_ROWS = 20 * 10**9  # listed occurrences
MANY_ROWS = 10 * 10**6  # from here on, the count is announced before the rows are listed

MAX_LINE_BYTES = 1 << 26  # in a table or an annotation; a line of FASTA sequence may have any length
MAX_ALIGNMENT_LINE_BYTES = 1 << 30  # one line may spell out a whole chromosome
# A compressed file may give this many bytes, and MAX_EXPANSION more for each that it holds. DNA gives 4.
FREE_EXPANSION_BYTES = 1 << 28
MAX_EXPANSION = 500
MAX_PACKINGS = 4  # compressed files or archives inside each other
MAX_NESTING = 32  # parents above a feature of an annotation; a CDS usually has two
MAX_PARENTS = 1000  # of one row; an exon of the fly may have dozens
