-- Gives DuckDB a folder to spill to, and keeps it off the network and the terminal.
SET temp_directory = $spill_folder;
SET autoinstall_known_extensions = false;
SET enable_progress_bar = false;
