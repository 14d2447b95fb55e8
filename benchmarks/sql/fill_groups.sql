-- Takes new_gene and new_genome. Fills the tables of made-up groups, but for their trees.
-- Labels are modelled on NCBI's for bacteria, and on Ensembl's for $is_animal.
INSERT INTO genome_set BY NAME
SELECT $format_version AS format_version, 'synthetic' AS tool_version, now() AS created_at, 'genomes' AS folder,
       'the tree that was given' AS rooted_by, 0 AS markers;

INSERT INTO genome BY NAME
SELECT name AS genome, name || '.fa' AS path, '' AS file_sha256, '' AS content_sha256, NOT $is_animal AS has_dna FROM new_genome;

INSERT INTO gene BY NAME
WITH sized AS (
    -- Most relatives have one length, one name and one description. Some strains share a protein.
    SELECT *, hash(gene_key) AS luck, if(orthogroup < 0, hash(gene_key, 1), hash(orthogroup)) AS family_luck,
           if($is_animal OR luck % 5 = 0, hash(gene_key, 2), family_luck) AS own_luck,
           (if($is_animal, 2000 + own_luck % 80000, 150 + 3 * (own_luck % 600)))::BIGINT AS span,
           (if($is_animal, luck % 150000, own_luck // 1000 % 300))::BIGINT AS gap,
           if(luck % 10 = 0, hash(family_luck, luck % 3), family_luck) AS label_luck
    FROM new_gene JOIN new_genome USING (place)
), placed AS (
    SELECT *, sum(span + gap) OVER (PARTITION BY place, chromosome ORDER BY gene_key) AS "end",
           row_number() OVER (PARTITION BY place ORDER BY gene_key) AS rank
    FROM sized
)
SELECT gene_key, name::VARCHAR AS genome,
       if($is_animal, printf('ENS%sG%011d', upper(md5(name)[:3]), (gene_key * 7919) % 1000003),
          printf('%s_RS%05d', upper(md5(name)[:5]), 5 * (rank + rank // 40))) AS gene_id,
       if(orthogroup < 0, NULL, printf('OG%07d', orthogroup)) AS orthogroup, nullif(lineal_group, -1) AS lineal_group,
       false AS is_fused, if(family_luck % 3 > 0, md5(label_luck::VARCHAR)[:5], NULL) AS name,
       concat_ws(' ', md5(label_luck::VARCHAR)[6:18], 'domain-containing protein', label_luck % 20,
                 if($is_animal, printf('[Source:Symbol;Acc:%d]', luck % 100000), NULL)) AS description,
       if($is_animal, 'chr' || (chromosome + 1), printf('NZ_%s%05d.1', upper(md5(name)[:4]), chromosome)) AS chrom,
       "end" - span AS start, "end", if((family_luck % 2 = 0) = is_reversed, '+', '-') AS strand, span // 3 AS length,
       printf(if($is_animal, 'ENSP%011d', 'WP_%09d.1'), hash(family_luck, if($is_animal, luck, luck % 30)) % 100000000) AS protein_id,
       nullif(leaf, -1) AS leaf,
       if(leaf < 0, NULL, lag(leaf) OVER copies) AS previous_leaf, if(leaf < 0, NULL, lead(leaf) OVER copies) AS next_leaf,
       nullif(latest_copy, -1) AS latest_copy, nullif(latest_collateral, -1) AS latest_collateral,
       if(luck % 100 = 1, 'broken', 'sound') AS status, if(luck % 100 = 1, 'frameshift', NULL) AS cause
FROM placed WINDOW copies AS (PARTITION BY place, placed.orthogroup ORDER BY leaf)
ORDER BY gene_key;

INSERT INTO orthogroup BY NAME
SELECT orthogroup, count(*) AS genes, count(DISTINCT genome) AS genomes, count(DISTINCT lineal_group) AS lineal_groups,
       genomes = (SELECT count(*) FROM genome) AS is_core, genes = genomes AND genes = (SELECT count(*) FROM genome) AS is_single_copy,
       min(description) AS description, min(name) AS name,
       if(genomes = (SELECT count(*) FROM genome), 'core', 'shell') AS frequency_class
FROM gene WHERE orthogroup IS NOT NULL GROUP BY orthogroup ORDER BY orthogroup;

INSERT INTO unassigned_gene BY NAME
SELECT gene_key, printf('OG%07d', 1000000 + gene_key) AS label FROM gene WHERE orthogroup IS NULL;

INSERT INTO sought_group BY NAME
SELECT orthogroup, genome,
       CASE hash(orthogroup, genome) % 500 WHEN 0 THEN 'unannotated' WHEN 1 THEN 'broken' WHEN 2 THEN 'partial'
            WHEN 3 THEN 'unknown' ELSE 'absent' END AS status,
       CASE status WHEN 'broken' THEN 'frameshift' WHEN 'partial' THEN 'gap' WHEN 'unknown' THEN 'gap' END AS cause,
       if(status = 'absent', NULL, printf('NZ_%s00000.1', upper(md5(genome)[:4]))) AS chrom,
       if(status = 'absent', NULL, hash(genome, orthogroup, 1) % 4000000) AS start, start + 900 AS "end"
FROM (SELECT orthogroup, genome FROM orthogroup, genome WHERE has_dna) ANTI JOIN gene USING (orthogroup, genome);
