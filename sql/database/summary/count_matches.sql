-- Takes category_count; gives the number of matches in the given categories.
SELECT coalesce(sum(matches), 0) FROM category_count WHERE list_contains($categories, category);
