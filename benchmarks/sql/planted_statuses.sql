-- For each gene of the other genomes, the status of its group in the genome $name.
SELECT gene.genome || ' ' || gene_id, cell.status, cell.cause
FROM gene LEFT JOIN unassigned_gene USING (gene_key)
JOIN pangenome_presence AS cell ON cell.orthogroup = coalesce(gene.orthogroup, label)
WHERE gene.genome <> $name AND cell.genome = $name;
