"""Outside formats in, arrays and records out. Nothing here knows of the database."""
