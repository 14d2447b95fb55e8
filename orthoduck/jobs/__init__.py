"""Run a whole comparison: its inputs, its work folder, resumption and clusters."""
