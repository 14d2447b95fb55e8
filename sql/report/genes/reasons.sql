-- Takes gene_row, and `explained`, which is what orthology/why/explain gives for the genes without a call.
-- Gives the same, with each gene as its row.
SELECT own."row" AS gene, reason, partner_row."row" AS partner, score::BIGINT AS score,
       preferred_row."row" AS preferred, preferred_score::BIGINT AS preferred_score, lift_status, lift_cause,
       expected_chrom, expected_start::BIGINT AS expected_start, expected_end::BIGINT AS expected_end
FROM explained
JOIN gene_row AS own ON own.genome = explained.genome AND own.gene_id = explained.gene::VARCHAR
LEFT JOIN gene_row AS partner_row ON partner_row.genome = 3 - explained.genome AND partner_row.gene_id = partner::VARCHAR
LEFT JOIN gene_row AS preferred_row
       ON preferred_row.genome = explained.genome AND preferred_row.gene_id = partner_prefers::VARCHAR
ORDER BY own."row";
