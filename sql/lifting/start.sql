-- Takes new_unit. Gives unit, numbered along genome 1, whose sequences lie far apart in that numbering; and the empty
-- tables of the loci in genome 2, of what they align, of those that overlap, and of those that are chosen.
CREATE OR REPLACE TEMP TABLE unit AS
SELECT unit, track >> 1 AS sequence_id, track & 1 = 1 AS is_reverse, start, "end", is_coding,
       (track >> 1 << 32) + row_number() OVER (ORDER BY track >> 1, start, unit) AS place
FROM new_unit;

CREATE OR REPLACE TEMP TABLE locus (
    locus BIGINT, unit BIGINT, sequence BIGINT, is_reverse BOOLEAN, start BIGINT, "end" BIGINT, bases BIGINT,
    weight DOUBLE, bits DOUBLE, identity DOUBLE, coverage DOUBLE, is_cut BOOLEAN, is_flanked BOOLEAN
);
CREATE OR REPLACE TEMP TABLE locus_block (locus BIGINT, sequence BIGINT, start BIGINT, "end" BIGINT, bin BIGINT);
CREATE OR REPLACE TEMP TABLE conflict (locus BIGINT, other BIGINT);
CREATE OR REPLACE TEMP TABLE placed (slot BIGINT, locus BIGINT, neighbours BIGINT);
