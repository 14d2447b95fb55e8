-- Takes one coding sequence each from at most $most genes, spread over $genome.
-- Gives how many were looked at, and how many have a stop codon as their last codon or just after it.
WITH last_piece AS (
    SELECT gene_key, transcript, sequence_id, strand, if(strand = '+', "end" - 3, start - 3) AS window_start
    FROM coding_piece
    WHERE gene_key IN (SELECT gene_key FROM gene WHERE genome = $genome ORDER BY hash(gene_key) LIMIT $most)
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY transcript, piece DESC) = 1
),
wanted_base AS (
    SELECT gene_key, strand, place, text_start + window_start - segment.start + place AS position
    FROM last_piece
    ASOF JOIN segment ON segment.sequence_id = last_piece.sequence_id AND segment.start <= window_start
    CROSS JOIN range(6) AS places(place)
    WHERE window_start + 6 <= segment."end"
),
six_bases AS (
    SELECT gene_key, strand,
           string_agg('ACGT'[1 + ((bits >> (62 - 2 * (position % 32))) & 3)], '' ORDER BY place) AS letters
    FROM wanted_base JOIN bases ON chunk = position // 32
    GROUP BY gene_key, strand
)
SELECT count(*),
       count(*) FILTER (list_has_any([letters[1:3], letters[4:6]],
                                     if(strand = '+', ['TAA', 'TAG', 'TGA'], ['TTA', 'CTA', 'TCA'])))
FROM six_bases;
