"""The one multiplicative hash of k-mers and spaced seeds."""

HASH_MULTIPLIER = 0x2545F4914F6CDD1D  # odd; the high bits of a product with it depend on all of the key
