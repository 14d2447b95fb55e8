-- :count Gives the number of calls.
SELECT count(*) FROM candidate WHERE is_called;
