-- Gives each genome with the source of its mask: genome, alignment (that of $alignment_id) or NULL.
SELECT genome,
       CASE WHEN bool_or(sequence_id IN (SELECT sequence_id FROM masked)) THEN 'genome'
            WHEN bool_or(sequence_id IN (SELECT sequence_id FROM alignment_mask
                                         WHERE alignment_id = $alignment_id)) THEN 'alignment'
       END
FROM sequence
GROUP BY genome
ORDER BY genome;
