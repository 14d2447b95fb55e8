-- Takes family_member and neighbour. Gives member_neighbours: the calls that join a member's neighbours to its ortholog's.
CREATE OR REPLACE TEMP TABLE member_neighbours AS
SELECT ortholog_key, gene_key, count(*) AS neighbours
FROM family_member
JOIN neighbour AS one USING (gene_key)
SEMI JOIN neighbour AS two ON two.gene_key = ortholog_key AND two.near_key = one.partner_key
GROUP BY ALL;
