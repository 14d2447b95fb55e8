-- :blocks Takes drawn_block and layout; gives the $blocks largest blocks in the window, and how many it holds in all.
SELECT one.origin + start1 AS x, one.origin + end1 AS x2, two.origin + start2 AS y, two.origin + end2 AS y2,
       (strand = '-')::TINYINT AS is_reverse, nems, bases, count(*) OVER () AS total
FROM drawn_block
JOIN layout AS one ON one.sequence_id = sequence_id1
JOIN layout AS two ON two.sequence_id = sequence_id2
WHERE x < $x2 AND x2 > $x AND y < $y2 AND y2 > $y
ORDER BY bases DESC, block_id
LIMIT $blocks;
-- :census Gives the number of nems, and of the occurrences that they pair.
SELECT coalesce(sum(non_nested1 * non_nested2), 0), coalesce(sum(non_nested1 + non_nested2), 0)
FROM maxmer
WHERE non_nested1 > 0 AND non_nested2 > 0;
-- :count_pairs Gives the number of rows of the view ortholog_pair, without listing them.
SELECT coalesce(sum(pairs), 0)
FROM (SELECT count_if(gene_key % 2 = 0) * count_if(gene_key % 2 = 1) AS pairs FROM co_ortholog GROUP BY family);
-- :find_sequence Takes layout; gives the origin and the length of the sequence $name of genome $genome, if there is one.
SELECT origin, length FROM layout WHERE genome = $genome AND name = $name;
-- :lines Takes listed_nem; gives those of $shortest bases or more, the longest first.
-- Ties are shuffled, so that a view with room for only some of them favours no part of the genome.
SELECT x, y, length, is_reverse::TINYINT AS is_reverse
FROM listed_nem
WHERE length >= $shortest
ORDER BY length DESC, hash(x, y), x, y, is_reverse;
-- :list_crowded Moves the nems of crowded_occurrence to listed_nem, once they are known to be few.
INSERT INTO listed_nem
SELECT one.start, two.start, one.length, one.strand <> two.strand
FROM crowded_occurrence AS one JOIN crowded_occurrence AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2;
DELETE FROM crowded_occurrence;
-- :no_blocks Gives an empty drawn_block, for plots without synteny blocks.
CREATE OR REPLACE TEMP TABLE drawn_block (
    block_id BIGINT, sequence_id1 INTEGER, start1 BIGINT, end1 BIGINT,
    sequence_id2 INTEGER, start2 BIGINT, end2 BIGINT, strand VARCHAR, nems BIGINT, bases BIGINT
);
-- :shortest_line Takes listed_nem; gives the least length that at most $lines of them reach.
SELECT coalesce(max(length) + 1, 0)
FROM (SELECT length, sum(count(*)) OVER (ORDER BY length DESC) AS reaching FROM listed_nem GROUP BY length)
WHERE reaching > $lines;
-- :take_blocks Takes block; fills drawn_block.
INSERT INTO drawn_block BY NAME SELECT * EXCLUDE (chrom1, chrom2) FROM block;
-- :tracks Takes layout; gives the tracks of genome $genome in the order of its axis.
SELECT if(track = -1, format('({:,} shorter sequences)', count(*)), any_value(name)) AS name,
       min(origin) AS start, max(origin + length) AS "end"
FROM layout
WHERE genome = $genome
GROUP BY track
ORDER BY start, "end", track;
-- :fates Gives each status of the lifted genes, with its genes and their median identity.
SELECT status, count(*) AS genes, count(*) / sum(count(*)) OVER () AS share, median(identity) AS identity
FROM lifted_gene WHERE copy = 0 AND part = 1
GROUP BY status ORDER BY list_position(['intact', 'changed', 'partial', 'lost', 'not found'], status);
-- :faulty_genes Gives the genes that were not lifted intact, each once, with the place of its largest part.
SELECT gene, name, status, cause, (100 * identity)::INTEGER AS identity, (100 * coverage)::INTEGER AS coverage, chrom, start, "end"
FROM lifted_gene WHERE copy = 0 AND part = 1 AND status <> 'intact' ORDER BY gene;
