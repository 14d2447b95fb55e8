-- Bounds what DuckDB may use in this connection, and keeps it off the network and the terminal.
SET threads = $threads;
SET memory_limit = $memory;
SET temp_directory = $spill_folder;
SET autoinstall_known_extensions = false;
SET enable_progress_bar = false;
