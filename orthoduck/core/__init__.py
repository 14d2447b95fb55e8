"""From a joined text to maxmers and their occurrences. It knows nothing of DuckDB or genes."""
