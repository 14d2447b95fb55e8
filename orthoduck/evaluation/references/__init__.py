"""Check the calls against published ortholog sets."""
