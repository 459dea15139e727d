# Today's standard algorithms on WFG1-9 with three objectives.
runs: 30
evaluations: 25000
population: 100
metrics: [hv, igd, igd+, spread]
algorithms: [NSGA-II, NSGA-III, RVEA, SMS-EMOA, IBEA, MOEA/D]
problems: [WFG1, WFG2, WFG3, WFG4, WFG5, WFG6, WFG7, WFG8, WFG9]
