"""Stage 4: analyses. Each runs steps of sql/ in order, with a kernel where SQL cannot serve."""
