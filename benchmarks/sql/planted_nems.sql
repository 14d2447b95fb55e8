-- Takes the $path of planted.tsv. Gives each planted match, whether it is a nem, and its position in the
-- joined text, which is that of its copy in genome 2 because genome 1 comes first.
WITH planted AS (
    FROM read_csv($path, delim = '\t', header = true, columns = {
        chrom1: 'VARCHAR', start1: 'BIGINT', end1: 'BIGINT', chrom2: 'VARCHAR', start2: 'BIGINT',
        end2: 'BIGINT', strand: 'VARCHAR', length: 'BIGINT'})
), found AS (
    SELECT DISTINCT chrom1, start1, end1, chrom2, start2, end2, strand::VARCHAR AS strand, true AS is_nem
    FROM nem SEMI JOIN planted USING (start1, start2, length)
), segment2 AS (
    SELECT name, start, text_start FROM segment JOIN sequence USING (sequence_id) WHERE genome = 2
)
SELECT planted.*, coalesce(is_nem, false) AS is_nem, text_start + start2 - segment2.start AS text_position
FROM planted
LEFT JOIN found USING (chrom1, start1, end1, chrom2, start2, end2, strand)
ASOF LEFT JOIN segment2 ON segment2.name = chrom2 AND start2 >= segment2.start
ORDER BY ALL;
