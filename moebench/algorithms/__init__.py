"""The built-in algorithms: one file each, or a folder for one with kernels of its own."""
