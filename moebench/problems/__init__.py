"""Test problems, one file a suite. Each problem knows its true front."""
