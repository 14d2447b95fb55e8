"""Read a finished database with DuckDB alone, through the queries in benchmarks/sql."""

from pathlib import Path
from typing import Any

import duckdb

QUERIES = Path(__file__).parent / "sql"


def query(database: Path, name: str, **parameters: object) -> list[dict[str, Any]]:
    with duckdb.connect(database, read_only=True, config={"memory_limit": "4GB"}) as connection:
        result = connection.execute((QUERIES / f"{name}.sql").read_text(), parameters)
        columns = [column[0] for column in result.description]
        return [dict(zip(columns, row, strict=True)) for row in result.fetchall()]
