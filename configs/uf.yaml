# Genetic and differential variation on UF1-10, whose Pareto sets are curved.
runs: 30
evaluations: 100000
population: 100
metrics: [hv, gd, igd, spread]
algorithms: [NSGA-II, NSGA-II-DE, GDE3, MOEA/D-DE]
problems: [UF1, UF2, UF3, UF4, UF5, UF6, UF7, UF8, UF9, UF10]
