-- Takes change; gives the number of pairs with each fate.
SELECT call, reference, count(*) AS pairs FROM change GROUP BY ALL ORDER BY call, reference;
