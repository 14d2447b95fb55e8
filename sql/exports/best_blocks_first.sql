-- Takes exported blocks, and ranks them anew by the bases in their nems.
CREATE OR REPLACE TEMP TABLE exported AS
SELECT * REPLACE (row_number() OVER (ORDER BY bases DESC, id) AS rank) FROM exported;
