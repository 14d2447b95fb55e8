-- Takes called. Gives the number of pairs, and the ratio of nem to em bases among their hits.
SELECT count(*), sum(score - em_score) / nullif(sum(em_score), 0) FROM called;
