"""The sizes beyond which a job is refused. The bit fields of the core leave room for them."""

MAX_BASES = 64 * 10**9  # A, C, G and T in one genome; wheat has 16 billion
MAX_RECORDS = 50 * 10**6  # sequences in one genome
MAX_ROWS = 20 * 10**9  # listed occurrences
MANY_ROWS = 10 * 10**6  # from here on, the count is announced before the rows are listed
