-- The genes of the genome $name that are sound and single in every genome, each with one of its orthologs.
SELECT own.gene_id, first(other.genome || ' ' || other.gene_id ORDER BY other.length DESC, other.gene_key)
FROM gene AS own JOIN orthogroup USING (orthogroup) JOIN gene AS other USING (orthogroup)
WHERE own.genome = $name AND other.genome <> $name AND is_single_copy AND own.status = 'sound'
GROUP BY own.gene_id;
