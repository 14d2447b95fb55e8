"""Work out for the target what the source's annotation says of its own sequence.

`genes` runs the stage. `isoforms` merges those that have become identical, `recodings` and `anticodons` check
what names a position, and `qualifiers` tells which CDS are `pseudo` or `partial`.
"""
