"""One file an algorithm, and the harness that runs them."""
