"""The shapes of true fronts, and other frameworks' reference sets."""
