-- Gives the macros that the steps of the comparison share.

-- Genes are keyed along their genome, those of genome 1 with even numbers and those of genome 2 with odd ones.
CREATE OR REPLACE TEMP MACRO genome_of(gene_key) AS gene_key % 2 + 1;
CREATE OR REPLACE TEMP MACRO next_gene(gene_key) AS gene_key + 2;
CREATE OR REPLACE TEMP MACRO in_genome1(gene_key, other_key) AS if(genome_of(gene_key) = 1, gene_key, other_key);
CREATE OR REPLACE TEMP MACRO in_genome2(gene_key, other_key) AS if(genome_of(gene_key) = 2, gene_key, other_key);

-- From a gene's two top scores: its best with any partner but the one that has `score`.
CREATE OR REPLACE TEMP MACRO runner_up(score, top_scores) AS
if(score = top_scores[1], coalesce(top_scores[2], 0), top_scores[1]);

-- The pairs of a table in which each gene scores strictly best with the other.
CREATE OR REPLACE TEMP MACRO reciprocal_best(pairs) AS TABLE
WITH top1 AS (
    SELECT gene_key1, max(score, 2) AS scores, arg_max(gene_key2, score) AS gene_key2
    FROM query_table(pairs) GROUP BY gene_key1
), top2 AS (
    SELECT gene_key2, max(score, 2) AS scores, arg_max(gene_key1, score) AS gene_key1
    FROM query_table(pairs) GROUP BY gene_key2
)
SELECT gene_key1, gene_key2
FROM top1 JOIN top2 USING (gene_key1, gene_key2)
WHERE top1.scores[1] > greatest(top1.scores[2], top2.scores[2], 0);
