-- Gives the temporary macros that the export steps share. An empty list of regions stands for the whole genome.
CREATE OR REPLACE TEMP MACRO in_regions(regions, sequence_id, start, stop) AS
len(regions::BIGINT[][]) = 0
OR len(list_filter(regions::BIGINT[][], lambda r: r[1] = sequence_id AND r[2] < stop AND start < r[3])) > 0;

-- Numbers each kilobase in the order of export, the reverse strand of a sequence after its forward one.
CREATE OR REPLACE TEMP MACRO place(sequence_id, is_reverse, start) AS
(sequence_id::BIGINT * 2 + is_reverse::INTEGER << 32) + (start >> 10);

CREATE OR REPLACE TEMP MACRO chosen_match(views, regions1, regions2, shortest, longest, categories) AS TABLE
FROM query_table(views)
WHERE length BETWEEN shortest AND longest AND list_contains(categories, category)
  AND in_regions(regions1, sequence_id1, start1, end1) AND in_regions(regions2, sequence_id2, start2, end2);
