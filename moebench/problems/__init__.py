"""What a problem is: bounds, constraints, a front, and the handle through which kernels evaluate it."""
