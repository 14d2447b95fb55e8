-- :anchors Takes exported_call and placed_gene; gives each pair with its sequences and orientation, and its genes' ranks.
SELECT (one.sequence_id, two.sequence_id, coalesce(one.strand <> two.strand, false)),
       gene_key1 // 2, gene_key2 // 2, one.unique_id, two.unique_id, round(score)::BIGINT
FROM exported_call
JOIN placed_gene AS one ON one.gene_key = gene_key1
JOIN placed_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
-- :bed Takes exported; gives BED6 lines on genome $genome, each named after its interval in the other genome.
SELECT concat_ws(chr(9),
                 if($genome = 1, concat_ws(chr(9), chrom1, start1, end1, concat(chrom2, ':', start2, '-', end2)),
                                 concat_ws(chr(9), chrom2, start2, end2, concat(chrom1, ':', start1, '-', end1))),
                 least(bases, 1000), strand)
FROM exported;
-- :bedpe Takes exported; gives BEDPE lines. A match has its category in an eleventh column.
SELECT concat_ws(chr(9), chrom1, start1, end1, chrom2, start2, end2, id, bases, '+', strand, category)
FROM exported;
-- :best_blocks_first Takes exported blocks, and ranks them anew by the bases in their nems.
CREATE OR REPLACE TEMP TABLE exported AS
SELECT * REPLACE (row_number() OVER (ORDER BY bases DESC, id) AS rank) FROM exported;
-- :block_nems Takes exported blocks; gives the nems of those ranked $first to $last, in the order of genome $genome.
SELECT if($genome = 1, block_nem.start1, block_nem.start2) AS target_start,
       if($genome = 1, block_nem.start2, block_nem.start1) AS query_start, length
FROM exported JOIN block_nem ON block_id = id
WHERE rank BETWEEN $first AND $last
ORDER BY rank, target_start;
-- :call_table Takes exported_call and placed_gene; gives each pair with the places and descriptions of its genes.
SELECT exported_call.* EXCLUDE (gene_key1, gene_key2),
       one.chrom AS chrom1, one.start AS start1, one."end" AS end1, one.strand AS strand1,
       two.chrom AS chrom2, two.start AS start2, two."end" AS end2, two.strand AS strand2,
       one.description AS description1, two.description AS description2
FROM exported_call
JOIN placed_gene AS one ON one.gene_key = gene_key1
JOIN placed_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
-- :families Takes exported_member; gives each family's genes, each after its genome's place from 0, the top score of its calls, and its relation.
SELECT list((genome - 1, gene_id) ORDER BY genome, gene_key), max(score),
       if(max(copies) FILTER (genome = 1) = 1, 'one', 'many') || if(max(copies) FILTER (genome = 2) = 1, '-to-one', '-to-many')
FROM exported_member LEFT JOIN (SELECT gene_key1 AS gene_key, score FROM candidate WHERE is_called) AS call USING (gene_key)
GROUP BY family
ORDER BY min(gene_key) FILTER (genome = 1);
-- :fasta Takes exported matches; gives the interval of each in genome 1, and its FASTA header.
SELECT sequence_id1, start1, end1,
       concat('>', chrom1, ':', start1, '-', end1, '|', chrom2, ':', start2, '-', end2, '|', strand,
              ' category=', category, ' maxmer_id=', id)
FROM exported;
-- :gene_bed Takes placed_gene; gives the genes of genome $genome in $regions. One across the origin stops at the sequence's end.
SELECT chrom, start, least("end", chrom_length), unique_id, coalesce(strand::VARCHAR, '.')
FROM placed_gene
WHERE genome = $genome
  AND gene_key IN (SELECT gene_key FROM gene_span WHERE in_regions($regions, sequence_id, start, "end"))
ORDER BY gene_key;
-- :inputs Gives the path, as typed, of each file that this database was made from, and its SHA-256 if that is known.
SELECT path, file_sha256 FROM genome
UNION SELECT path, sha256 FROM annotation
UNION SELECT path, sha256 FROM alignment
UNION SELECT unnest(paths), NULL FROM reference;
-- :listing_batches Takes listed; gives ranges of maxmer ids that hold about $rows occurrences each.
WITH counted AS (SELECT maxmer_id >> 6 AS bin, count(*) AS occurrences FROM listed GROUP BY bin)
SELECT min(bin) << 6, (max(bin) + 1 << 6) - 1
FROM (SELECT bin, (sum(occurrences) OVER (ORDER BY bin) - occurrences) // $rows AS batch FROM counted)
GROUP BY batch
ORDER BY batch;
-- :match_batches Takes tally; gives stretches of the genome that hold about $rows matches each, and the matches in each.
SELECT min(place) AS first_place, max(place) AS last_place, min(first_start) AS first_start,
       max(last_start) AS last_start, sum(matches) AS matches
FROM (SELECT *, (sum(matches) OVER (ORDER BY place) - matches) // $rows AS batch FROM tally)
GROUP BY batch
ORDER BY batch;
-- :mummer Takes exported matches; gives the number of each one's heading, and its line as `mummer -b -c -F` writes it.
SELECT sequence_id2 * 2 + (strand = '-')::INTEGER,
       format('  {}  {:>8}  {:>8}  {:>8}', chrom1, start1 + 1, if(strand = '+', start2 + 1, end2), bases)
FROM exported;
-- :no_tally Gives an empty tally, for a listing that no region or category narrows.
CREATE OR REPLACE TEMP TABLE tally (maxmer_id BIGINT);
-- :paf Takes exported matches; gives PAF lines, with genome 2 as the query and genome 1 as the target.
SELECT concat_ws(chr(9), chrom2, two.length, start2, end2, strand, chrom1, one.length, start1, end1,
                 bases, bases, 255, 'NM:i:0', 'ca:i:' || category, 'cg:Z:' || bases || 'M')
FROM exported
JOIN sequence AS one ON one.sequence_id = sequence_id1
JOIN sequence AS two ON two.sequence_id = sequence_id2
ORDER BY exported.rowid;
-- :parquet_blocks Takes exported blocks, and writes them to $path.
COPY (
    SELECT id AS block_id, chrom1, start1, end1, chrom2, start2, end2, strand, nems, bases FROM exported
) TO $path (FORMAT parquet, COMPRESSION zstd, USE_TMP_FILE false);
-- :parquet_matches Writes the chosen matches to $path, in the order of genome 1.
COPY (
    SELECT * EXCLUDE (sequence_id1, sequence_id2)
    FROM chosen_match($views, $regions1, $regions2, $shortest, $longest, $categories)
    ORDER BY sequence_id1, start1, sequence_id2, start2, length, strand
) TO $path (FORMAT parquet, COMPRESSION zstd, USE_TMP_FILE false);
-- :stage_genes Gives the temporary view placed_gene. An id that recurs, as on X and Y, gets ~2, ~3 and so on in unique_id.
CREATE OR REPLACE TEMP VIEW placed_gene AS
SELECT gene.*, sequence.name AS chrom, sequence.length AS chrom_length,
       concat(gene_id, '~' || nullif(row_number() OVER (PARTITION BY gene.genome, gene_id ORDER BY gene_key), 1)) AS unique_id
FROM gene JOIN sequence USING (sequence_id);
-- :sequences Gives the sequences of genome $genome.
SELECT name, sequence_id, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
