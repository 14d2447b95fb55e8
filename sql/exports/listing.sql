-- Takes listed; gives for the maxmers $first to $last an interval that spells each, whether in reverse,
-- and the text of its line before and after the letters.
WITH gathered AS (
    SELECT maxmer_id, any_value(length) AS length,
           bool_or(class < 'non-nested local'::occurrence_class) AS is_super,
           any_value({'sequence_id': sequence_id, 'start': start, 'is_reverse': strand = '-'}) AS site,
           concat_ws(':', count_if(genome = 1), count_if(genome = 1 AND class = 'nested local'::occurrence_class),
                          count_if(genome = 2), count_if(genome = 2 AND class = 'nested local'::occurrence_class)) AS counts,
           list_sort(list({'genome': genome, 'is_reverse': position < 0, 'position': position})) AS sites
    FROM listed
    WHERE maxmer_id BETWEEN $first AND $last
    GROUP BY maxmer_id
)
SELECT site.sequence_id, site.start, site.start + length, site.is_reverse,
       concat(if(is_super, 'S', 'L'), ':', maxmer_id, ' ', length, ':'),
       concat_ws(' ', if($nested, counts, NULL),
                 array_to_string(list_transform(sites, lambda s: s.genome || ':' || s.position), ' '))
FROM gathered
ORDER BY maxmer_id;
