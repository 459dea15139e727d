"""`moebench init`."""

from pathlib import Path

import click

from moebench.errors import InputError


@click.command("init")
@click.argument("folder", default=".", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Write a starter config and plugin file.

    They go into FOLDER, by default the current one, and run as they are.
    """
    starter = Path(__file__).with_name("starter")
    files = {folder / "experiment.yaml": starter / "experiment.yaml", folder / "mine.py": starter / "mine.py.txt"}
    for target in files:
        if target.exists():
            raise InputError(f"{target} already exists, so nothing was written. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for target, source in files.items():
        target.write_bytes(source.read_bytes())
    config, plugin = files
    click.echo(f"Wrote {config} and {plugin}. Next: moebench run {config}")
