# Four standard algorithms on the five ZDT problems.
runs: 30
evaluations: 25000
population: 100
algorithms: [NSGA-II, SPEA2, GDE3, MOEA/D]
problems: [ZDT1, ZDT2, ZDT3, ZDT4, ZDT6]
