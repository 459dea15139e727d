"""From a config to stored runs: planning, executing and storing."""
