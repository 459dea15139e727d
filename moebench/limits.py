"""Sizes past which input is refused at once. docs/configs.md lists them."""

CONFIG_BYTES = 1_000_000
CONFIG_DEPTH = 20
CONFIG_VALUES = 100_000  # after aliases are expanded
CELLS = 100_000
PLANNED_RUNS = 10_000_000
EVALUATIONS = 10**12
POPULATION = 10_000
VARIABLES = 100_000
POPULATION_VALUES = 100_000_000  # population x variables
OBJECTIVES = 30
FRONT_POINTS = 1_000_000
FILE_BYTES = 500_000_000  # after decompression
