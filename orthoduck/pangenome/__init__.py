"""Which genes each genome of a set has, as its DNA shows them."""
