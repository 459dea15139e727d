# Five and ten objectives. The populations are whole lattices of reference directions.
runs: 20
evaluations: 100000
metrics: [hv, igd, igd+]
algorithms: [NSGA-III, RVEA, IBEA, MOEA/D, NSGA-II]
problems:
  - {name: DTLZ1, label: DTLZ1-5, objectives: 5, population: 210}
  - {name: DTLZ2, label: DTLZ2-5, objectives: 5, population: 210}
  - {name: WFG4, label: WFG4-5, objectives: 5, population: 210}
  - {name: WFG9, label: WFG9-5, objectives: 5, population: 210}
  - {name: DTLZ1, label: DTLZ1-10, objectives: 10, population: 275}
  - {name: DTLZ2, label: DTLZ2-10, objectives: 10, population: 275}
  - {name: WFG4, label: WFG4-10, objectives: 10, population: 275}
  - {name: WFG9, label: WFG9-10, objectives: 10, population: 275}
