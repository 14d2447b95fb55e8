-- Takes occurrence, which is in the order of the maxmers. Gives ranges of their ids that hold about $rows occurrences each.
WITH bound AS (
    SELECT DISTINCT maxmer_id FROM occurrence WHERE (rowid - (SELECT min(rowid) FROM occurrence)) % $rows = 0
)
SELECT if(lag(maxmer_id) OVER ids IS NULL, 0, maxmer_id) AS first,
       lead(maxmer_id, 1, 9223372036854775807) OVER ids AS stop  -- the last batch runs to the largest id there can be
FROM bound
WINDOW ids AS (ORDER BY maxmer_id)
ORDER BY maxmer_id;
