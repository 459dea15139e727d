"""Summaries, tests, ranks and drift: scores in, judgements out."""
