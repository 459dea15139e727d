# Pan et al.'s comparison at equal evaluations: what the others get in 250 generations, and DMNSGA-II.
runs: 30
evaluations: [25000, 47400]
population: 100
convention: {base: raw, front_points: 500}
metrics: [gamma, delta]
algorithms: [DMNSGA-II, NSDE, NSGA-II, MODE]
problems: [ZDT1, ZDT3, ZDT4, ZDT6]
