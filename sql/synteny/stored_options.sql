-- Gives the options with which the stored blocks were chained.
SELECT min_span, max_gap FROM chaining;
