# Our algorithms beside pymoo's, at the same budget. Needs the pymoo extra.
runs: 10
evaluations: 10000
population: 100
metrics: [hv, igd, time]
algorithms: [NSGA-II, "pymoo:NSGA2", NSGA-III, "pymoo:NSGA3", SMS-EMOA, "pymoo:SMSEMOA"]
problems: [ZDT1, DTLZ2, WFG4]
