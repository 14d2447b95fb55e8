-- Takes homolog and called_gene. Gives seed_ortholog: the pairs from which families grow, from both sides. They are the
-- calls, and the best pairs that only a tie kept from being called. first_seed keeps one of them for each gene.
CREATE OR REPLACE TEMP TABLE seed_ortholog AS
WITH uncalled_best AS MATERIALIZED (
    FROM homolog
    ANTI JOIN called_gene USING (gene_key)
    WHERE is_best AND gene_key NOT IN (SELECT unnest([gene_key1, gene_key2]) FROM withheld_pair)
)
SELECT gene_key AS seed_key, ortholog_key, nucleotide_bits, homolog.neighbours, true AS is_called
FROM homolog JOIN called_gene USING (gene_key)
WHERE ortholog_key = partner_key
UNION ALL
SELECT gene_key, ortholog_key, nucleotide_bits, neighbours, false
FROM uncalled_best AS own
SEMI JOIN uncalled_best AS other ON other.gene_key = own.ortholog_key AND other.ortholog_key = own.gene_key;

CREATE OR REPLACE TEMP TABLE first_seed AS
FROM seed_ortholog QUALIFY row_number() OVER (PARTITION BY seed_key ORDER BY ortholog_key) = 1;
