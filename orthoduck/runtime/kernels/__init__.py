"""Compile kernels in worker processes, keep their machine code, and call it without numba."""
