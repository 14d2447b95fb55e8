-- Takes new_block and new_block_nem. Gives them as the temporary views block and block_nem, for a connection
-- that cannot store them.
CREATE OR REPLACE TEMP VIEW block AS FROM new_block;
CREATE OR REPLACE TEMP VIEW block_nem AS FROM new_block_nem;
