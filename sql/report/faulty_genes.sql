-- Gives the genes that were not lifted intact, each once, with the place of its largest part.
SELECT gene, name, status, cause, (100 * identity)::INTEGER AS identity, (100 * coverage)::INTEGER AS coverage, chrom, start, "end"
FROM lifted_gene WHERE copy = 0 AND part = 1 AND status <> 'intact' ORDER BY gene;
