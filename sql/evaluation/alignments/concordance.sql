-- Takes `weight`. Gives the paper's table 1 by both measures, for the strands that were searched, and for
-- unmasked regions if $has_mask. A probability is NULL where its condition holds no base.
WITH cell AS (
    SELECT strand, region, measure
    FROM (VALUES ('+'), ('-')) AS strands (strand),
         (VALUES ('whole'), ('unmasked')) AS regions (region),
         (VALUES ('identical matches'), ('base pairs')) AS measures (measure)
    WHERE (strand = '+' OR (SELECT comparison.strands FROM comparison) = 'both')
      AND (region = 'whole' OR $has_mask)
),
counted AS (
    SELECT cell.strand, cell.region, measure,
           sum(if(is_nem, bases, 0))::BIGINT AS nem_bases,
           sum(if(if(measure = 'base pairs', is_new, is_run), bases, 0))::BIGINT AS net_bases,
           sum(if(if(measure = 'base pairs', is_new AND is_in_nem, is_run AND is_nem), bases, 0))::BIGINT
               AS shared_bases
    FROM cell LEFT JOIN weight ON weight.strand::VARCHAR = cell.strand AND weight.region = cell.region
    GROUP BY ALL
)
SELECT strand, region, measure,
       round(shared_bases / nullif(nem_bases, 0), 6) AS p_net_given_nem,
       round(shared_bases / nullif(net_bases, 0), 6) AS p_nem_given_net,
       shared_bases, nem_bases, net_bases
FROM counted
ORDER BY strand, region DESC, measure DESC;
