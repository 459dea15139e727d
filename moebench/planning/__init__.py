"""From YAML to a plan: entries, sweeps, plugins and the bundled configs."""
