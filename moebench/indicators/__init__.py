"""Quality indicators, and the conventions that settle their formulas."""
