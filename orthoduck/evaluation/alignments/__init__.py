"""Check the nems against a whole-genome alignment."""
