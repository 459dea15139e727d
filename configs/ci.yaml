# moebench's own drift check: every algorithm, stopped while it is still converging.
runs: 24
population: 40
metrics: [hv, igd]
algorithms: [NSGA-II, SPEA2, GDE3, MOEA/D, MOEA/D-DE, NSGA-II-DE, DEMO-UD-DV, DMNSGA-II, NSDE, MODE, DMEA,
             IDMEA, NSGA-III, SMS-EMOA, IBEA, RVEA, SMPSO, Random]
problems:
  - {name: ZDT1, variables: 10, evaluations: 2000}
  - {name: DTLZ2, evaluations: 2000}
