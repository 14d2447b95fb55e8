"""How far can the matches and calls be trusted? The paper's checks."""
