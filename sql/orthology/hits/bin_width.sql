-- Takes bin_size; gives the width of a bin.
SELECT width FROM bin_size;
