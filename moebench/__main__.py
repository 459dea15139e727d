"""`python -m moebench`."""

from moebench.cli import main

main(prog_name="moebench")
