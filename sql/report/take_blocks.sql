-- Takes block; fills drawn_block.
INSERT INTO drawn_block BY NAME SELECT * EXCLUDE (chrom1, chrom2) FROM block;
