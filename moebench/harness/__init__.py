"""One algorithm on one problem: generators, plain functions and pymoo's."""
