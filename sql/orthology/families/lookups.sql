-- :list_noncoding Gives the proposed copies that must be judged by their bases.
SELECT gene_key, seed_key, ortholog_key FROM proposed_copy WHERE NOT has_proteins ORDER BY ortholog_key, seed_key;
-- :list_pieces Gives gene_piece.
FROM gene_piece;
-- :are_missing Gives whether the calls come from a release that sought no co-orthologs.
SELECT count(*) > 0 FROM co_ortholog WHERE evidence = 'not sought';
