-- Takes coding_piece and coding_exception. Gives the codons of each gene's longest CDS that are translated by exception.
WITH longest AS (
    SELECT gene_key, transcript
    FROM coding_piece SEMI JOIN coding_exception USING (gene_key)
    GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
)
SELECT gene_key, bases_before, amino_acid FROM coding_exception SEMI JOIN longest USING (gene_key, transcript);
