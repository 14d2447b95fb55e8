"""Which genes are orthologs?"""
