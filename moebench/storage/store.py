"""The result store: one SQLite file an experiment. docs/storage.md describes the format."""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from moebench.arrays import Floats
from moebench.errors import InputError
from moebench.planning.model import Cell, Experiment, Failure, Run

FILE = "store.sqlite"
FORMAT = 2  # the tables are those of format 1, but plans hold more
_APPLICATION = 0x4D4F4542  # "MOEB"
_SCHEMA = f"""
BEGIN;
CREATE TABLE plans (id INTEGER PRIMARY KEY, created TEXT NOT NULL, environment TEXT NOT NULL, plan TEXT NOT NULL);
CREATE TABLE reference_fronts (key TEXT PRIMARY KEY, objectives INTEGER NOT NULL, f BLOB NOT NULL);
CREATE TABLE runs (
    id INTEGER PRIMARY KEY, cell TEXT NOT NULL, run INTEGER NOT NULL, target TEXT NOT NULL,
    plan INTEGER NOT NULL, points INTEGER NOT NULL, evaluations INTEGER, reached INTEGER, seconds REAL,
    warnings TEXT NOT NULL, UNIQUE (cell, run, target));
CREATE TABLE fronts (
    run INTEGER PRIMARY KEY, objectives INTEGER NOT NULL, variables INTEGER, f_crc INTEGER NOT NULL,
    rest_crc INTEGER NOT NULL, f BLOB NOT NULL, x BLOB, snapshot_sizes BLOB NOT NULL, snapshots BLOB NOT NULL);
CREATE TABLE scores (
    run INTEGER NOT NULL, scoring TEXT NOT NULL, metric TEXT NOT NULL, value REAL,
    PRIMARY KEY (run, scoring, metric)) WITHOUT ROWID;
CREATE TABLE failures (
    cell TEXT NOT NULL, run INTEGER NOT NULL, summary TEXT NOT NULL, traceback TEXT NOT NULL,
    PRIMARY KEY (cell, run));
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_REMEDIES = {
    "SQLITE_FULL": "the disk is full. Free some space and run again; the runs stored so far are safe",
    "SQLITE_IOERR": "the disk failed, or is full. Check it and run again; the runs stored so far are safe",
    "SQLITE_READONLY": "it cannot be written. Make the folder writable, or choose another with --out",
    "SQLITE_CANTOPEN": "it cannot be opened. Check the folder's permissions, or choose another with --out",
    "SQLITE_BUSY": "another program has locked it. Close that program and try again",
}
_DAMAGED = "it is damaged, or is no moebench store. It was left as it is. Restore a copy, or use another folder"


class RunRow(NamedTuple):
    """What is known of a stored run without reading its points."""

    id: int
    number: int
    plan: int
    points: int
    evaluations: int | None
    reached: int | None
    seconds: float | None
    warnings: str


class Store:
    """An open store. Every write is one transaction, so a kill at any moment leaves it whole."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def experiment(self) -> Experiment | None:
        """The latest plan; None if there is none yet."""
        row = self._db.execute("SELECT plan FROM plans ORDER BY id DESC LIMIT 1").fetchone()
        fronts = self._db.execute("SELECT key, objectives, f FROM reference_fronts").fetchall()
        with _decoding():
            return row and Experiment.from_json(row[0], {key: _array(f, width) for key, width, f in fronts})

    def environments(self) -> dict[int, dict[str, str]]:
        """The versions and platform that each plan's runs were made with."""
        with _decoding():
            return {
                plan: json.loads(text)
                for plan, text in self._db.execute("SELECT id, environment FROM plans").fetchall()
            }

    def revisions(self) -> dict[int, int]:
        """The revision of the moebench that made each plan."""
        with _decoding():
            return {plan: int(made.get("revision", 0)) for plan, made in self.environments().items()}

    def rows(self, cell: Cell) -> list[RunRow]:
        """The stored runs that the cell asks for, in order. A cell with no target takes runs with any."""
        found = self._db.execute(
            "SELECT min(id), run, plan, points, evaluations, reached, seconds, warnings FROM runs "
            "WHERE cell = ?1 AND (target = ?2 OR ?2 = '') GROUP BY run ORDER BY run",
            (cell.key, cell.target),
        ).fetchall()
        wanted = cell.runs if isinstance(cell.runs, range) else set(cell.runs)
        return [RunRow(*row) for row in found if row[1] in wanted]

    def count_runs(self) -> int:
        """How many runs are stored, superseded ones included."""
        return int(self._db.execute("SELECT count(*) FROM runs").fetchone()[0])

    def front(self, row: RunRow) -> Floats:
        """A run's final objectives."""
        query = "SELECT objectives, f_crc, f FROM fronts WHERE run = ?"
        with _decoding():
            width, crc, f = self._db.execute(query, (row.id,)).fetchone()
            _verify(crc, f)
            return _array(f, width).reshape(row.points, width)

    def run(self, row: RunRow) -> Run:
        """The whole of a run, without its scores."""
        query = "SELECT objectives, variables, rest_crc, x, snapshot_sizes, snapshots FROM fronts WHERE run = ?"
        with _decoding():
            width, variables, crc, x, sizes, packed = self._db.execute(query, (row.id,)).fetchone()
            _verify(crc, x, sizes, packed)
            spent, points = np.frombuffer(sizes, "<i8").reshape(-1, 2).T
            snapshots = list(zip(spent.tolist(), np.split(_array(packed, width), np.cumsum(points))))
            x = None if x is None else _array(x, variables)
        return Run(
            row.number,
            self.front(row),
            x,
            row.evaluations,
            row.reached,
            row.seconds,
            snapshots,
            row.warnings.splitlines(),
        )

    def scores(self, cell: Cell, scoring: str) -> dict[tuple[int, str], float]:
        """The cell's stored scores under one scoring key, by run id and metric."""
        query = "SELECT id, metric, value FROM runs JOIN scores ON scores.run = id WHERE cell = ? AND scoring = ?"
        found = self._db.execute(query, (cell.key, scoring)).fetchall()
        return {(run, metric): np.nan if value is None else value for run, metric, value in found}  # NULL is NaN

    def failures(self, cell: Cell) -> list[Failure]:
        """The cell's runs that are not stored, and whose last try failed."""
        found = self._db.execute(
            "SELECT run, summary, traceback FROM failures WHERE cell = ?1 AND run NOT IN "
            "(SELECT run FROM runs WHERE cell = ?1 AND (target = ?2 OR ?2 = '')) ORDER BY run",
            (cell.key, cell.target),
        ).fetchall()
        return [Failure(*row) for row in found if row[0] in cell.runs]

    def add_plan(self, experiment: Experiment, environment: dict[str, str]) -> int:
        """Make `experiment` the one that tables show, and return its id. Earlier plans and their runs stay."""
        entry = (json.dumps(environment), experiment.to_json())
        latest = self._db.execute("SELECT id, environment, plan FROM plans ORDER BY id DESC LIMIT 1").fetchone()
        if latest and latest[1:] == entry:
            return int(latest[0])
        self._db.execute(f"PRAGMA user_version = {FORMAT}")
        with self._db:
            self._db.executemany(
                "INSERT OR IGNORE INTO reference_fronts VALUES (?, ?, ?)",
                [(p.front_key, p.objectives, _blob(p.front)) for p in experiment.problems.values() if p.front_key],
            )
            created = datetime.now(UTC).isoformat(timespec="seconds")
            return self._db.execute("INSERT INTO plans VALUES (NULL, ?, ?, ?)", (created, *entry)).lastrowid or 0

    def add_runs(self, plan: int, cell: Cell, results: Iterable[Run | Failure], scoring: str = "") -> None:
        """Store finished runs with their scores under the key `scoring`, and failed ones with their tracebacks."""
        with self._db:
            for result in results:
                self._db.execute("DELETE FROM failures WHERE cell = ? AND run = ?", (cell.key, result.number))
                if isinstance(result, Failure):
                    texts = (text.encode(errors="replace").decode() for text in (result.summary, result.traceback))
                    self._db.execute("INSERT INTO failures VALUES (?, ?, ?, ?)", (cell.key, result.number, *texts))
                else:
                    self._insert(plan, cell, result, scoring)

    def add_scores(self, scoring: str, scores: dict[tuple[int, str], float]) -> None:
        """Store scores by run id and metric."""
        with self._db:
            rows = [(run, scoring, metric, value) for (run, metric), value in scores.items()]
            self._db.executemany("INSERT OR REPLACE INTO scores VALUES (?, ?, ?, ?)", rows)

    def _insert(self, plan: int, cell: Cell, run: Run, scoring: str) -> None:
        facts = (len(run.f), run.evaluations, run.reached, run.seconds, "\n".join(run.warnings))
        added = self._db.execute(
            "INSERT OR IGNORE INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (cell.key, run.number, cell.target, plan, *facts),
        )
        if not added.rowcount:
            return
        sizes = np.array([(spent, len(f)) for spent, f in run.snapshots], "<i8").tobytes()
        snapshots = b"".join(_blob(f) or b"" for _, f in run.snapshots)
        variables = None if run.x is None else run.x.shape[1]
        final, rest = _blob(run.f), (_blob(run.x), sizes, snapshots)
        self._db.execute(
            "INSERT INTO fronts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (added.lastrowid, run.f.shape[1], variables, _crc(final), _crc(*rest), final, *rest),
        )
        rows = [(added.lastrowid, scoring, metric, value) for metric, value in run.scores.items()]
        self._db.executemany("INSERT INTO scores VALUES (?, ?, ?, ?)", rows)


def holds_results(folder: Path) -> bool:
    """Whether `folder` has a store with a plan in it. A run that was killed at its very start leaves one without."""
    path = folder / FILE
    if not path.is_file():
        return False
    with _connected(path) as connection:
        return not _is_blank(connection, path) and bool(connection.execute("SELECT count(*) FROM plans").fetchone()[0])


@contextmanager
def reading(folder: Path) -> Iterator[Store]:
    """The store in `folder`, which a run may be writing meanwhile."""
    path = folder / FILE
    if not path.is_file():
        raise InputError(f"{folder} holds no results. Name the folder that `moebench run` wrote to.")
    with _connected(path) as connection:  # not read-only, so that SQLite can undo a write that was killed halfway
        if _is_blank(connection, path):
            raise InputError(f"{folder} holds no results yet. Run its experiment first.")
        connection.execute("PRAGMA query_only = ON")
        yield Store(connection)


@contextmanager
def writing(folder: Path) -> Iterator[Store]:
    """The store in `folder`, made if need be, and locked against other writers."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"the folder {folder} cannot be made: {error.strerror}. Choose another with --out.") from None
    with _locked(folder), _connected(folder / FILE) as connection:
        if _is_blank(connection, folder / FILE):
            connection.executescript(_SCHEMA)
        elif connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise sqlite3.DatabaseError("its pages are inconsistent")
        yield Store(connection)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """SQLite's own file lock works on every platform, and ends with the process that holds it."""
    with _connected(folder / "run.lock", patience=1) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_BUSY":
                raise
            raise InputError(
                f"another moebench is writing to {folder}. Wait for it, or choose another --out."
            ) from None
        yield


@contextmanager
def _connected(path: Path, patience: float = 120) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path.absolute(), patience)) as connection:
            connection.execute("PRAGMA trusted_schema = OFF")
            yield connection
    except sqlite3.DatabaseError as error:
        kind = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        raise InputError(f"{path}: {_REMEDIES.get(kind, _DAMAGED)} ({error}).") from None


def _is_blank(connection: sqlite3.Connection, path: Path) -> bool:
    application, version, tables = connection.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if version > FORMAT and application == _APPLICATION:
        raise InputError(
            f"{path} has format {version}, from a newer moebench; this one reads {FORMAT}. Upgrade moebench."
        )
    if (application != _APPLICATION or version < 1) and (tables or version):
        raise sqlite3.DatabaseError("it lacks moebench's mark")
    return not tables


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise sqlite3.DatabaseError(f"a record cannot be decoded: {error}") from None


def _crc(*blobs: bytes | None) -> int:
    return zlib.crc32(b"".join(filter(None, blobs)))


def _verify(crc: int, *blobs: bytes | None) -> None:
    """SQLite checks its own structure only, so damaged points would pass for numbers."""
    if crc != _crc(*blobs):
        raise ValueError("a run's points do not match their checksum")


def _blob(array: Floats | None) -> bytes | None:
    return None if array is None else array.astype("<f8", copy=False).tobytes()


def _array(blob: Any, width: int) -> Floats:
    return np.frombuffer(blob, "<f8").reshape(len(blob) // 8 // max(width, 1), width).astype(np.float64)
