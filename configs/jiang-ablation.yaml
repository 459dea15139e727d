# What DEMO-UD-DV owes to its start and its acceptance rule, also with the optimum off the lattice.
runs: 30
evaluations: 25000
population: 100
convention: jmetal
metrics: [hv, igd, spread, evals, success]
algorithms:
  - name: demo-ud-dv
    label: DEMO
    start: [uniform, random, uniform-centre]
    acceptance: [distance-volume, crowding, volume]
  - GDE3
problems:
  - ZDT1
  - {name: ZDT1, label: ZDT1-shifted, shift: 1}
  - ZDT2
  - {name: ZDT2, label: ZDT2-shifted, shift: 1}
  - ZDT4
  - {name: ZDT4, label: ZDT4-shifted, shift: 1}
  - ZDT6
  - {name: ZDT6, label: ZDT6-shifted, shift: 1}
  - DTLZ1
  - {name: DTLZ1, label: DTLZ1-shifted, shift: 1}
  - DTLZ2
  - {name: DTLZ2, label: DTLZ2-shifted, shift: 1}
  - DTLZ3
  - {name: DTLZ3, label: DTLZ3-shifted, shift: 1}
  - DTLZ6
  - {name: DTLZ6, label: DTLZ6-shifted, shift: 1}
