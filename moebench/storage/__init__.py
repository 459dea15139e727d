"""The store, and reading results from it."""
