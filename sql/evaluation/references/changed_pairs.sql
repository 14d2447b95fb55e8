-- The rows of `change`, in order.
SELECT * FROM change ORDER BY call, reference, gene1, gene2;
