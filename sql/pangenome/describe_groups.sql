-- Takes gene and pangenome_presence, once the statuses are final.
-- Fills the counts, the frequency class and the labels of orthogroup and unassigned_gene.
CREATE TEMP VIEW group_member AS
SELECT coalesce(orthogroup, label) AS orthogroup, coalesce(piece_of, gene_key) AS whole_gene, name, description
FROM gene LEFT JOIN unassigned_gene USING (gene_key);

CREATE TEMP TABLE described_group AS
WITH cells AS (
    SELECT orthogroup, count(*) AS genomes, count(*) FILTER (status IN ('present', 'unannotated')) AS sound,
           count(*) FILTER (status IN ('present', 'unannotated', 'partial')) AS holders,
           count(*) FILTER (status = 'unknown' AND list_contains($hidden_causes, cause)) AS hidden
    FROM pangenome_presence GROUP BY orthogroup
), frequency AS (
    -- An assembly that hides the gene's place has no say, unless so many do that the rest are no fair sample.
    SELECT orthogroup, sound = genomes AS is_core,
           holders / if(hidden <= $max_hidden_share * genomes, genomes - hidden, genomes) AS share
    FROM cells
), counts AS (
    SELECT orthogroup, count(DISTINCT whole_gene) AS genes FROM group_member GROUP BY orthogroup
), symbol AS (
    -- Prokka numbers the genes that share a symbol: tufA_1, tufA_2. CT_681 and LOC101927 are no symbols.
    SELECT orthogroup, regexp_replace(name, '^([a-z].*)_[1-9]\d*$|^(.+)_[1-9]\d?$', '\1\2') AS symbol, sum(genes) AS genes
    FROM (SELECT orthogroup, name, count(*) AS genes FROM group_member WHERE name IS NOT NULL GROUP BY ALL)
    WHERE NOT regexp_matches(symbol, '\d{5}|_[A-Za-z]*\d{3}') GROUP BY ALL
), best_symbol AS (
    SELECT orthogroup, first(symbol ORDER BY in_any_case DESC, genes DESC, symbol DESC) AS name
    FROM (SELECT *, sum(genes) OVER (PARTITION BY orthogroup, lower(symbol)) AS in_any_case FROM symbol)
    GROUP BY orthogroup
), wording AS (
    -- NCBI ends a protein's header with [its organism], and UniProt with OS=its organism.
    SELECT orthogroup, description, count(*) AS genes, lower(regexp_replace(description, ' \[[^\[]*\]$| OS=.*', '')) AS words
    FROM group_member WHERE description IS NOT NULL GROUP BY orthogroup, description
), weighed AS (
    -- A word with three digits in a row is the number of a locus or of a domain of unknown function.
    SELECT *, len(regexp_extract_all(regexp_replace(words, '\b(' || $filler_words || '|\w*\d{3}\w*)\b', '', 'g'), '[\pL\pN]+')) AS telling_words,
           sum(genes) OVER (PARTITION BY orthogroup, words) AS in_any_case
    FROM wording
), best_description AS (
    SELECT orthogroup,
           first(description ORDER BY in_any_case * least(telling_words, $max_telling_words) DESC,
                 regexp_matches(words, 'hypothetical|unknown|uncharacteri[sz]ed|unnamed'), in_any_case DESC, genes DESC, description) AS description
    FROM weighed GROUP BY orthogroup
)
SELECT orthogroup, genes, is_core, name, description,
       CASE WHEN share >= $min_core_share THEN 'core' WHEN share >= $min_soft_core_share THEN 'soft core'
            WHEN share >= $min_shell_share THEN 'shell' ELSE 'cloud' END AS frequency_class
FROM frequency JOIN counts USING (orthogroup)
LEFT JOIN best_symbol USING (orthogroup) LEFT JOIN best_description USING (orthogroup);

UPDATE orthogroup SET genes = new.genes, is_core = new.is_core, is_single_copy = new.is_core AND new.genes = genomes,
    description = new.description, name = new.name, frequency_class = new.frequency_class
FROM described_group AS new WHERE new.orthogroup = orthogroup.orthogroup;

UPDATE unassigned_gene SET symbol = new.name, frequency_class = new.frequency_class
FROM described_group AS new WHERE new.orthogroup = label;

DROP VIEW group_member;
DROP TABLE described_group;
