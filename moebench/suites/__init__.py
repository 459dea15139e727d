"""The built-in problems: one file a suite."""
