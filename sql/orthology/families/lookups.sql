-- :list_noncoding Gives the proposed copies that must be judged by their bases.
SELECT gene_key, sibling_key, ortholog_key FROM proposed_copy WHERE NOT has_proteins ORDER BY ortholog_key, sibling_key;
-- :gene_intervals Gives the intervals of the genes $keys, in the order of the sequences.
SELECT gene_key, sequence_id, start, "end" FROM gene
WHERE gene_key IN (SELECT unnest($keys))
ORDER BY sequence_id, gene_key;
-- :count_neighbours Takes member and neighbour. Gives member_neighbours: the calls that join its neighbours to the ortholog's.
CREATE OR REPLACE TEMP TABLE member_neighbours AS
SELECT ortholog_key, gene_key, count(*) AS neighbours
FROM member JOIN neighbour AS one USING (gene_key)
SEMI JOIN neighbour AS two ON two.gene_key = ortholog_key AND two.near_key = one.partner_key
GROUP BY ALL;
-- :are_missing Gives whether the calls come from a release that sought no co-orthologs.
SELECT count(*) > 0 FROM co_ortholog WHERE evidence = 'not sought';
-- :call_longest_pieces Moves a call from a lesser piece of a split gene to its longest, if that is free. Gives how many.
UPDATE chosen_pair SET gene_key1 = if(gene_key1 = lesser, longest, gene_key1), gene_key2 = if(gene_key2 = lesser, longest, gene_key2)
FROM (SELECT own.gene_key AS lesser, ortholog_key, min(other.gene_key) AS longest
      FROM gene_piece AS own JOIN gene_piece AS other USING (ortholog_key)
      WHERE own.is_lesser AND NOT other.is_lesser AND other.gene_key NOT IN (SELECT gene_key FROM called_gene) GROUP BY ALL)
WHERE (gene_key1, gene_key2) = (if(lesser % 2 = 0, lesser, ortholog_key), if(lesser % 2 = 0, ortholog_key, lesser))
  AND ortholog_key NOT IN (SELECT gene_key FROM gene_piece);
