"""Write matches, blocks and orthologs in the formats of other tools."""
