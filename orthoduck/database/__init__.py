"""Stage 3: the DuckDB file, and the runner of the steps in sql/."""
