-- Bounds what DuckDB may use in this connection.
SET threads = $threads;
SET memory_limit = $memory;
