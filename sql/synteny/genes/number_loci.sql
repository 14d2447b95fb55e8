-- Takes family_member. Gives the temporary table locus_gene: the members whose family is on both sides, in the order
-- of their sequences. The genes of a tandem array share a locus. The numbers of the members, loci and sequences run
-- on through all sides of all pairs of genomes, so each is a key by itself.
CREATE OR REPLACE TEMP TABLE locus_gene AS
WITH paired AS (
    FROM family_member
    SEMI JOIN (SELECT genome_pair, family FROM family_member GROUP BY ALL HAVING min(side) < max(side))
        USING (genome_pair, family)
), marked AS (
    SELECT *, row_number() OVER along AS member,
           (genome_pair, side, sequence_id) IS DISTINCT FROM lag((genome_pair, side, sequence_id)) OVER along
               AS opens_sequence,
           opens_sequence OR family <> lag(family) OVER along AS opens_locus
    FROM paired
    WINDOW along AS (ORDER BY genome_pair, side, sequence_id, start, "end", gene_key)
)
SELECT * EXCLUDE (sequence_id, opens_sequence, opens_locus),
       (sum(opens_sequence::INTEGER) OVER so_far)::INTEGER AS sequence,
       (sum(opens_locus::INTEGER) OVER so_far)::BIGINT AS locus
FROM marked
WINDOW so_far AS (ORDER BY member ROWS UNBOUNDED PRECEDING);

-- Gives the temporary table locus. An array has a strand only if its genes agree.
CREATE OR REPLACE TEMP TABLE locus AS
SELECT locus, genome_pair, side, family, sequence, if(min(strand) = max(strand), min(strand), NULL) AS strand,
       min(member) AS first_member, count(*) AS genes
FROM locus_gene
GROUP BY locus, genome_pair, side, family, sequence;
