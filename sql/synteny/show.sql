-- Shows the new blocks under their usual names, in a connection that cannot store them.
CREATE OR REPLACE TEMP VIEW block AS FROM new_block;
CREATE OR REPLACE TEMP VIEW block_nem AS FROM new_block_nem;
