"""Running a plan: batches, workers, clusters and progress."""
