-- Takes block_anchor, locus and locus_call. Gives the temporary table anchored_pair: the pairs of genes in each block.
-- An anchor stands for its calls. Each other gene of a tandem array is paired once, with the gene that is as far into
-- the other array, or else with its last. So the pairs grow with the arrays, and not with their product.
CREATE OR REPLACE TEMP TABLE anchored_pair AS
WITH in_order AS MATERIALIZED (
    SELECT locus1, locus2, one.genes AS genes1, two.genes AS genes2, place,
           one.first_member + least(place, one.genes - 1) AS member1,
           two.first_member + least(place, two.genes - 1) AS member2
    FROM (
        SELECT one, two, locus1, locus2, unnest(range(greatest(one.genes, two.genes))) AS place
        FROM block_anchor JOIN locus AS one ON one.locus = locus1 JOIN locus AS two ON two.locus = locus2
    )
), pair AS (
    SELECT locus1, locus2, member1, member2 FROM locus_call
    UNION
    SELECT locus1, locus2, member1, member2 FROM in_order ANTI JOIN locus_call USING (member1, locus2) WHERE place < genes1
    UNION
    SELECT locus1, locus2, member1, member2 FROM in_order ANTI JOIN locus_call USING (locus1, member2) WHERE place < genes2
)
SELECT chain_id, piece, is_reverse, member1, member2 FROM block_anchor JOIN pair USING (locus1, locus2);
