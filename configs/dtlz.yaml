# Four standard algorithms on DTLZ1-7 with three objectives.
runs: 30
evaluations: 25000
population: 100
algorithms: [NSGA-II, SPEA2, GDE3, MOEA/D]
problems: [DTLZ1, DTLZ2, DTLZ3, DTLZ4, DTLZ5, DTLZ6, DTLZ7]
