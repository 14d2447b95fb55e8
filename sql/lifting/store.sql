-- Takes new_lifted_gene and new_lifted_mutation. Gives lifted_gene and lifted_mutation, in place of an earlier lift's.
DELETE FROM lifted_gene;
INSERT INTO lifted_gene BY NAME FROM new_lifted_gene;
DELETE FROM lifted_mutation;
INSERT INTO lifted_mutation BY NAME FROM new_lifted_mutation;
