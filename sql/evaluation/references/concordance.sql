-- Counts `verdict`: selectivity over the calls, sensitivity over the reference's pairs, and the errors.
-- The calls that it leaves out are $more_contradicting and $more_novel.
WITH type_order(place, type) AS (
    VALUES (1, 'one-to-one'), (2, 'one-to-many'), (3, 'many-to-many')
), tally AS (
    SELECT count(*) FILTER (is_called) + $more_contradicting + $more_novel AS calls,
           count(type) AS listed,
           count(*) FILTER (kind = 'found') AS found,
           count(*) FILTER (kind LIKE 'novel%') + $more_novel AS novel,
           count(*) FILTER (kind LIKE 'contradicting%') + $more_contradicting AS contradicting,
           count(*) FILTER (kind = 'missed_unannotated') AS unannotated
    FROM verdict
), by_type AS (
    SELECT place, type, count(kind) AS listed, count(*) FILTER (kind = 'found') AS found
    FROM type_order LEFT JOIN verdict USING (type)
    GROUP BY place, type
), line(place, measure, type, pairs, total) AS (
    SELECT place, 'selectivity', type, by_type.found, calls FROM by_type, tally
    UNION ALL SELECT 4, 'selectivity', 'any', found, calls FROM tally
    UNION ALL SELECT 5, 'selectivity', 'otherwise', calls - found, calls FROM tally
    UNION ALL SELECT 5 + place, 'sensitivity', type, found, listed FROM by_type
    UNION ALL SELECT 9, 'sensitivity', 'annotated', found, listed - unannotated FROM tally
    UNION ALL SELECT 10, 'found', 'any', found, listed FROM tally
    UNION ALL SELECT 11, 'missed', 'any', listed - found, listed FROM tally
    UNION ALL SELECT 12, 'novel', 'any', novel, calls FROM tally
    UNION ALL SELECT 13, 'contradicting', 'any', contradicting, calls FROM tally
    UNION ALL SELECT 14, 'errors', 'any', listed - found + contradicting, NULL FROM tally
)
SELECT measure, type, pairs, total, round(pairs / nullif(total, 0), 4) AS share FROM line ORDER BY place;
