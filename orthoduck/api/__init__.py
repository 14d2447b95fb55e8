"""The public API: `Comparison` is put together from one class of methods per topic."""
