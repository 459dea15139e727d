# Pan et al.'s study of DMNSGA-II, at full size.
# In 250 generations DMNSGA-II spends about 1.9 times the others' evaluations: see pan-equal-budget.
paper: pan
runs: 10
generations: 250
population: 100
convention: {base: raw, front_points: 500}
metrics: [gamma, delta]
algorithms: [DMNSGA-II, NSDE, NSGA-II, MODE]
problems: [ZDT1, ZDT3, ZDT4, ZDT6]
