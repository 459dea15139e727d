"""Compiling, random numbers, sorting numbers, distances and lattices."""
