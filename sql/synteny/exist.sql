-- Gives whether the blocks exist, stored or temporary.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'block_nem';
