-- The one-to-one calls.
CREATE VIEW ortholog AS SELECT * FROM rbh WHERE NOT tied;
