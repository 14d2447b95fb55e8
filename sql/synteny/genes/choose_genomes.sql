-- Gives the temporary table chained_genomes, which numbers the pairs of genomes in $genomes1 and $genomes2.
CREATE OR REPLACE TEMP TABLE chained_genomes AS
SELECT unnest(range(len($genomes1::VARCHAR[]))) AS genome_pair,
       unnest($genomes1::VARCHAR[]) AS genome1, unnest($genomes2::VARCHAR[]) AS genome2;
