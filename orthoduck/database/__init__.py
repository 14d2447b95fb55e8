"""The DuckDB file, its migrations, and the runner of the steps in sql/."""
