"""Data, timings and checks at scale. Each tool runs as `python -m benchmarks.NAME --help`."""
