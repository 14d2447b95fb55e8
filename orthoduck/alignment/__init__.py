"""Local, DNA and spliced alignment, chaining, and score statistics. This room knows only arrays."""
