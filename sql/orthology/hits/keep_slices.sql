-- Takes new_slice, the genic slices of genes that may be identical (see orthology/slices.py), and adds it to genic_slice.
INSERT INTO genic_slice SELECT slice, gene_key, low, high, start, is_reverse FROM new_slice;
