-- Gives the format version; fails in a database that is not ours.
SELECT format_version, tool_version FROM comparison;
