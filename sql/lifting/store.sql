-- Takes new_lifted_gene. Gives lifted_gene, in place of what an earlier lift left there.
DELETE FROM lifted_gene;
INSERT INTO lifted_gene BY NAME FROM new_lifted_gene;
