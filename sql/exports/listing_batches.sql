-- Takes listed; gives ranges of maxmer ids that hold about $rows occurrences each.
WITH counted AS (SELECT maxmer_id >> 6 AS bin, count(*) AS occurrences FROM listed GROUP BY bin)
SELECT min(bin) << 6, (max(bin) + 1 << 6) - 1
FROM (SELECT bin, (sum(occurrences) OVER (ORDER BY bin) - occurrences) // $rows AS batch FROM counted)
GROUP BY batch
ORDER BY batch;
