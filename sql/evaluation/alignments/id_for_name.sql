-- Gives the id under which to store the alignment $name, and whether one of that name is there already.
SELECT coalesce(max(alignment_id) FILTER (name = $name), max(alignment_id) + 1, 0),
       count(*) FILTER (name = $name) > 0
FROM alignment;
