-- Takes a comparison of two genomes of 24 sequences. Replaces what the report reads by the rows of a pair
-- the size of human and chimpanzee: $nems unique nems, 75 bases apart, and $genes pairs of orthologs.
-- Each genome has a fifth as many genes again without an ortholog.
-- One nem in 20 lies off the diagonal, and one stretch in 8 is inverted.
CREATE TEMP TABLE size AS SELECT ($nems + 23) // 24 AS sequence_nems, 75 * sequence_nems + 20 AS bases;
DELETE FROM maxmer;
DELETE FROM occurrence;
DELETE FROM segment;
UPDATE sequence SET length = (SELECT bases FROM size);
INSERT INTO segment SELECT sequence_id, 0, length, sequence_id * length FROM sequence;

-- Below 95 bases, a nem cannot hold the next.
INSERT INTO maxmer
SELECT id, 20 + least(floor(-ln((hash(id) % 1000000 + 1) / 1e6) * 10), 74), false, true, 1, 1
FROM range($nems) AS nem(id);

INSERT INTO occurrence
SELECT maxmer_id, 1, maxmer_id // sequence_nems, maxmer_id % sequence_nems * 75, length,
       '+'::strand, NULL, NULL, 'unique super'::occurrence_class, true
FROM maxmer, size;

INSERT INTO occurrence
WITH moved AS (
    -- Every twentieth nem changes places with another such, so that none lies inside another.
    SELECT *, if(maxmer_id % 20 = 0, maxmer_id // 20 * 2654435761 % (($nems + 19) // 20) * 20, maxmer_id) AS slot,
           slot % sequence_nems AS rank, rank // 5000 AS stretch,
           hash(slot // sequence_nems, stretch) % 8 = 0 AND (stretch + 1) * 5000 <= sequence_nems AS is_inverted
    FROM maxmer, size
)
SELECT maxmer_id, 2, 24 + slot // sequence_nems, 75 * if(is_inverted, stretch * 10000 + 4999 - rank, rank), length,
       if(is_inverted, '-'::strand, '+'::strand), NULL, NULL, 'unique super'::occurrence_class, true
FROM moved;

-- Ids and names are random, so they compress no better than real ones.
INSERT INTO gene
SELECT 2 * id + side, side + 1, format('ENSG{:011d}', hash(id, side) % 300000), upper(md5(id::VARCHAR)[:6]),
       'protein_coding', format('{} domain containing protein {} [Source:HGNC Symbol;Acc:HGNC:{}]',
                                md5(id::VARCHAR)[7:22], id % 30, hash(id) % 60000),
       24 * side + id % 24, hash(id) % (bases // 2) + hash(id, side) % 1000 AS start, start + 1000 + hash(side, id) % 50000, '+'
FROM range($genes * 6 // 5) AS pair(id), range(2) AS genome(side), size;

INSERT INTO gene_alias
SELECT gene_key, format('ENST{:011d}', hash(gene_key, transcript) % 700000) FROM gene, range(3) AS numbered(transcript);

INSERT INTO co_ortholog
SELECT gene_key, gene_key // 2 + 1, 1, xor(gene_key, 1), true, 'lineal', 'only copy', 8, 0 FROM gene WHERE gene_key < 2 * $genes;

INSERT INTO candidate BY NAME
SELECT 2 * id AS gene_key1, 2 * id + 1 AS gene_key2, hash(id, 1) % 9000 AS score,
       hash(id, 2) % 50000 AS nucleotide_bits, hash(id, 3) % 3000 AS protein_bits, hash(id, 4) % 9 AS neighbours,
       'nucleotide+protein+neighbours' AS evidence,
       hash(id, 5) % 100 / 100 AS protein_coverage1, hash(id, 6) % 100 / 100 AS protein_coverage2,
       hash(id, 7) % 500 AS rival1, hash(id, 8) % 500 AS rival2, true AS is_eligible, true AS is_called
FROM range($genes) AS pair(id);
