-- Gives ranges of maxmer ids that hold about $rows occurrences each. The table is in the order of the ids.
WITH bound AS (
    SELECT DISTINCT maxmer_id FROM occurrence WHERE (rowid - (SELECT min(rowid) FROM occurrence)) % $rows = 0
)
SELECT if(lag(maxmer_id) OVER ids IS NULL, 0, maxmer_id), lead(maxmer_id, 1, 9223372036854775807) OVER ids
FROM bound
WINDOW ids AS (ORDER BY maxmer_id)
ORDER BY maxmer_id;
