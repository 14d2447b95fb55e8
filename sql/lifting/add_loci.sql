-- Takes new_locus and new_block, in places along their tracks. Adds to locus and locus_block, on the forward strand;
-- and to conflict: two loci that share much of what they align, unless their units share as much in genome 1.
CREATE OR REPLACE TEMP TABLE added_block AS
SELECT locus, track::BIGINT >> 1 AS sequence, if(track % 2 = 1, length - high, low) AS start, start + high - low AS "end", length
FROM new_block JOIN new_locus USING (locus) JOIN sequence ON sequence_id = $first_id + (track::BIGINT >> 1);

INSERT INTO locus
SELECT locus, unit, sequence, track % 2 = 1, first, last, bases, score + $nucleotide_weight * nem_score, bits, identity,
       coverage, least(first, length - last) < (SELECT own."end" - own.start FROM unit AS own WHERE own.unit = new_locus.unit),
       $is_flanked
FROM new_locus JOIN (
    SELECT locus, sequence, length, min(start) AS first, max("end") AS last, sum("end" - start) AS bases
    FROM added_block GROUP BY ALL
) USING (locus);

INSERT INTO locus_block
SELECT locus, sequence, low, high, unnest(generate_series(low >> 10, (high - 1) >> 10))
FROM (SELECT locus, sequence, (start + length) % length AS low, low + "end" - start AS high FROM added_block);

INSERT INTO conflict
WITH shared AS (
    SELECT own.locus, other.locus AS other, sum(least(own."end", other."end") - greatest(own.start, other.start)) AS bases
    FROM locus_block AS own JOIN locus_block AS other USING (sequence, bin)
    WHERE own.locus >= (SELECT min(locus) FROM added_block) AND other.locus < own.locus
      AND least(own."end", other."end") > greatest(own.start, other.start) AND greatest(own.start, other.start) >> 10 = bin
    GROUP BY ALL
)
SELECT unnest([shared.locus, other]), unnest([other, shared.locus])
FROM shared
JOIN locus AS one USING (locus)
JOIN locus AS two ON two.locus = other
JOIN unit AS unit1 ON unit1.unit = one.unit
JOIN unit AS unit2 ON unit2.unit = two.unit
WHERE shared.bases >= 0.4 * least(one.bases, two.bases)
  AND (one.unit = two.unit OR unit1.sequence_id <> unit2.sequence_id
       OR 2 * (least(unit1."end", unit2."end") - greatest(unit1.start, unit2.start)) < shared.bases);
