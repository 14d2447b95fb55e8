-- Takes locus, strong_locus, syntenic_locus and placed_locus. Gives eligible_locus: each locus that may be chosen, with
-- a score that counts its neighbours; and the same as open_locus. Empties placed_locus, for `choose` to fill.
CREATE OR REPLACE TEMP TABLE eligible_locus AS
WITH typical AS (
    SELECT median(identity) AS identity
    FROM syntenic_locus SEMI JOIN placed_locus USING (locus) JOIN locus USING (locus) JOIN source_gene USING (gene)
    WHERE has_protein
), supported AS (
    SELECT locus.*, coalesce(neighbours, 0) AS neighbours, locus IN (FROM strong_locus) AS is_strong
    FROM locus LEFT JOIN syntenic_locus USING (locus)
), scored AS (
    SELECT gene, locus, neighbours, identity,
           score * (1 + $neighbour_bonus * least(neighbours, $enough_neighbours))
               + neighbours / $neighbours_per_point AS score
    FROM supported
    WHERE is_strong
       OR (neighbours > 0 AND is_from_interval)
       OR (neighbours > 0
           AND significance >= $syntenic_significance + $bits_per_neighbour * greatest($full_support - neighbours, 0))
)
SELECT gene AS slot, locus, score, neighbours FROM scored
QUALIFY score >= if(neighbours > 0, $min_syntenic_ratio, $min_score_ratio) * max(score) OVER (PARTITION BY gene)
    AND (neighbours > 0 OR identity >= $min_identity_ratio * coalesce((FROM typical), 0));

CREATE OR REPLACE TEMP TABLE open_locus AS FROM eligible_locus;
DELETE FROM placed_locus;
