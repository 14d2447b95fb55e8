-- :format_version Gives the format, and the release that made the file. Fails in a database of another kind.
SELECT format_version, tool_version FROM comparison;
-- :set_format_version Records a migration.
UPDATE comparison SET format_version = $version;
