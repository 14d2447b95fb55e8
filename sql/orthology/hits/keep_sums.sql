-- Takes new_sum, the sums of some matched regions (see orthology/region_sums.py), and adds it to region_sum.
INSERT INTO region_sum SELECT gene_key, other_key, bases, millibits FROM new_sum;
