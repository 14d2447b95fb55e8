-- The names of the stored references.
SELECT name FROM reference ORDER BY name;
