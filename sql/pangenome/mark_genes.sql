-- Takes new_mark: the annotated genes that a relative's gene showed to be broken, partial, or pieces of one gene.
-- Changes gene.
UPDATE gene SET status = new_mark.status::VARCHAR, cause = new_mark.cause::VARCHAR, piece_of = nullif(new_mark.piece_of, -1), is_fused = false
FROM new_mark WHERE new_mark.gene_key = gene.gene_key;
