# Jiang and Cai's study of DEMO-UD-DV, at full size.
paper: jiang
runs: 50
evaluations: 25000
population: 100
convention: jmetal
metrics: [hv, gd, igd, spread, evals, success]
algorithms: [NSGA-II, SPEA2, GDE3, DEMO-UD-DV]
problems: [ZDT1, ZDT2, ZDT3, ZDT4, ZDT6, DTLZ1, DTLZ2, DTLZ3, DTLZ4, DTLZ5, DTLZ6]
