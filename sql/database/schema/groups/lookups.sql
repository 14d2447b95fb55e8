-- :format_version Gives the format, and the release that made the file. Fails in a database of another kind.
SELECT format_version, tool_version FROM genome_set;
-- :set_format_version Records a migration.
UPDATE genome_set SET format_version = $version;
