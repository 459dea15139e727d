"""Results in and out: import, export, merge, and scoring files."""
