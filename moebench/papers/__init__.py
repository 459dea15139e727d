"""The tables and claims of three papers, and our verdicts on them."""
