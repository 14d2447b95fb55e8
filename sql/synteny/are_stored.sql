-- Gives whether the database holds blocks.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'chaining';
