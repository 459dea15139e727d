# Nguyen, Bui and Abbass's study of IDMEA, at full size.
paper: nguyen
runs: 30
generations: 1000
population: 100
convention: {base: raw, front_points: 100, spacing: f1}   # the paper gives no spacing; this one agrees most
metrics: [gd, igd, hyp_star]
algorithms: [IDMEA, DMEA, MOEA/D, MOEA/D-DE, NSGA-II, NSGA-II-DE, SPEA2]
problems:
  - ZDT1
  - ZDT2
  - ZDT3
  - ZDT4
  - ZDT6
  - {name: DTLZ2, variables: 10, population: 300, front_points: 300}
  - {name: DTLZ3, variables: 10, population: 300, front_points: 300}
  - {name: DTLZ7, variables: 10, population: 300, front_points: 300}
  - {name: UF1, variables: 10}
  - {name: UF2, variables: 10}
  - {name: UF3, variables: 10}
  - {name: UF4, variables: 10}
  - {name: UF5, variables: 10}
  - {name: UF6, variables: 10}
  - {name: UF7, variables: 10}
  - {name: UF8, variables: 10, population: 300, front_points: 300}
  - {name: UF9, variables: 10, population: 300, front_points: 300}
  - {name: UF10, variables: 10, population: 300, front_points: 300}
