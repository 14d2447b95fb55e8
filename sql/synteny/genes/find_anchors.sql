-- Takes locus_gene and locus. Gives the temporary tables locus_call, the calls with their loci, and locus_anchor:
-- each two loci of one family, one on each side. A family with over $max_copies loci on a side gives only its calls.
CREATE OR REPLACE TEMP TABLE locus_call AS
SELECT one.locus AS locus1, two.locus AS locus2, one.member AS member1, two.member AS member2
FROM (FROM locus_gene WHERE side = 1) AS one
JOIN (FROM locus_gene WHERE side = 2) AS two USING (genome_pair, family, call_id);

CREATE OR REPLACE TEMP TABLE locus_anchor AS
WITH repetitive AS (
    SELECT genome_pair, family FROM locus GROUP BY genome_pair, family, side HAVING count(*) > $max_copies
), few_copies AS MATERIALIZED (
    FROM locus ANTI JOIN repetitive USING (genome_pair, family)
), joined AS (
    SELECT one.locus AS locus1, two.locus AS locus2
    FROM (FROM few_copies WHERE side = 1) AS one
    JOIN (FROM few_copies WHERE side = 2) AS two USING (genome_pair, family)
    UNION
    SELECT locus1, locus2 FROM locus_call
)
SELECT one.genome_pair, locus1, locus2, one.sequence AS sequence1, two.sequence AS sequence2,
       one.strand <> two.strand AS is_opposite
FROM joined JOIN locus AS one ON one.locus = locus1 JOIN locus AS two ON two.locus = locus2;
