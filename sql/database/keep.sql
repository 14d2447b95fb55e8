-- Gives the --keep mode of the comparison.
SELECT keep FROM comparison;
