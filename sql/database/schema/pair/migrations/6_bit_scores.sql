-- Bit scores and E-values, the ids of the proteins, the hash of the method, missing partners, and each call's confidence.
ALTER TABLE step ADD COLUMN method_sha256 VARCHAR;
ALTER TABLE protein ADD COLUMN protein_id VARCHAR;

ALTER TABLE protein_alignment ADD COLUMN bit_score DOUBLE;
ALTER TABLE protein_alignment ADD COLUMN evalue DOUBLE;
UPDATE protein_alignment SET bit_score = round(exact.bit_score, 1), evalue = search_space * pow(2, -exact.bit_score)
FROM (
    SELECT gene_key1, gene_key2, ($gapped_lambda * score - ln($gapped_k)) / ln(2) AS bit_score,
           length(letters) * (SELECT sum(length(letters)) FROM protein JOIN gene USING (gene_key) WHERE genome = 2)
               AS search_space
    FROM protein_alignment JOIN protein ON gene_key = gene_key1
) AS exact
WHERE exact.gene_key1 = protein_alignment.gene_key1 AND exact.gene_key2 = protein_alignment.gene_key2;

CREATE TABLE withheld_pair (gene_key1 INTEGER NOT NULL, gene_key2 INTEGER NOT NULL, paralog_chance DOUBLE NOT NULL);
CREATE TABLE missing_partner (
    gene_key INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);

-- The calls of an older file keep the confidence that its view `ortholog` gave them, so these numbers never change.
CREATE TABLE call_confidence (gene_key1 INTEGER NOT NULL, gene_key2 INTEGER NOT NULL, confidence VARCHAR NOT NULL);
INSERT INTO call_confidence
WITH described AS (
    SELECT gene_key1, gene_key2, candidate.score, candidate.neighbours,
           greatest(rival1, rival2) AS rival, greatest(protein_bits, nucleotide_bits) AS bits,
           greatest(copy1.copies, copy2.copies) AS copies,
           least(greatest(protein_coverage1, round(covered1 / (one."end" - one.start), 4)),
                 greatest(protein_coverage2, round(covered2 / (two."end" - two.start), 4))) AS coverage
    FROM candidate
    JOIN gene AS one ON one.gene_key = gene_key1
    JOIN gene AS two ON two.gene_key = gene_key2
    LEFT JOIN co_ortholog AS copy1 ON copy1.gene_key = gene_key1
    LEFT JOIN co_ortholog AS copy2 ON copy2.gene_key = gene_key2
    LEFT JOIN (
        SELECT coalesce(class1.gene_key, gene_key1) AS gene_key1, coalesce(class2.gene_key, gene_key2) AS gene_key2,
               covered1, covered2
        FROM class_coverage
        LEFT JOIN identical_gene AS class1 ON class1.first_key = if(is_for_classes, gene_key1, NULL)
        LEFT JOIN identical_gene AS class2 ON class2.first_key = if(is_for_classes, gene_key2, NULL)
    ) AS covered USING (gene_key1, gene_key2)
    WHERE candidate.is_called
)
SELECT gene_key1, gene_key2,
       CASE WHEN rival > 0.95 * score OR (neighbours = 0 AND bits < 40) THEN 'low'
            WHEN rival > 0.7 * score OR copies > 1 OR bits < 40 OR (neighbours < 2 AND coverage < 0.7) THEN 'medium'
            ELSE 'high' END
FROM described
ORDER BY gene_key1;

-- The mutations of lifted genes. Those of an older lift are unknown.
ALTER TABLE lifted_gene ADD COLUMN mutations VARCHAR;
ALTER TABLE lifted_gene ADD COLUMN copy_type VARCHAR;
CREATE TABLE lifted_mutation (
    gene VARCHAR NOT NULL,
    transcript VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    exon INTEGER NOT NULL,
    codon INTEGER NOT NULL,
    chrom VARCHAR NOT NULL,
    position BIGINT NOT NULL,
    is_inactivating BOOLEAN NOT NULL,
    copy INTEGER NOT NULL
);
