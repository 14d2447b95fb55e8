-- :annotated_genomes Gives the list of the genomes that have genes.
SELECT coalesce(list(genome), []) FROM annotation;
-- :configure Gives DuckDB a folder to spill to, and keeps it off the network.
SET temp_directory = $spill_folder;
SET autoinstall_known_extensions = false;
-- :connection_count Gives the number of connections that share this one's settings.
FROM duckdb_connection_count();
-- :hide_progress Keeps this connection off the terminal.
SET enable_progress_bar = false;
-- :keep Gives the --keep mode of the comparison.
SELECT keep FROM comparison;
-- :limit Bounds what DuckDB may use in this connection.
SET threads = $threads;
SET memory_limit = $memory;
-- :min_length Gives the minimum length of the comparison.
SELECT min_length FROM comparison;
-- :proteomes Gives the list of the genomes that have proteins and no DNA.
SELECT coalesce(list(DISTINCT genome), [])
FROM gene SEMI JOIN protein USING (gene_key)
WHERE genome NOT IN (SELECT genome FROM sequence SEMI JOIN segment USING (sequence_id));
-- :record_steps Notes that these steps were applied.
INSERT INTO step SELECT unnest($names), unnest($sha256s), $tool_version, $applied_at, unnest($seconds), $method_sha256;
-- :shared_settings Gives what `configure` and `limit` set for all connections to the file.
SELECT unnest(['threads', 'memory_limit', 'temp_directory', 'autoinstall_known_extensions']),
       unnest([current_setting('threads')::VARCHAR, current_setting('memory_limit'),
               current_setting('temp_directory'), current_setting('autoinstall_known_extensions')::VARCHAR]);
-- :skip_log For a new file, which is dropped if unfinished: a commit writes the tables at once, and not first to a log.
SET checkpoint_threshold = '0B';
