"""What the machine offers: memory, threads, progress and compiled kernels."""
