-- Gives those of $genes that are no gene's id or name.
SELECT asked FROM unnest($genes::VARCHAR[]) AS given(asked)
WHERE asked NOT IN (SELECT gene_id FROM gene) AND lower(asked) NOT IN (SELECT lower(name) FROM gene WHERE name NOT NULL);
