"""What can be measured, and which way is better."""

from dataclasses import dataclass

from moebench.names import lookup


@dataclass(frozen=True)
class Metric:
    """`source` is "front" (a run's final points), "run" (measured as it ran) or "study" (all runs together)."""

    name: str
    title: str
    higher_is_better: bool
    source: str = "front"
    summary: str = ""


METRICS = {
    metric.name: metric
    for metric in (
        Metric("hv", "Hypervolume", True, summary="volume dominated, up to the reference point"),
        Metric("gd", "GD", False, summary="distance from the points to the reference front"),
        Metric("igd", "IGD", False, summary="distance from the reference front to the points"),
        Metric("spread", "Spread", False, summary="unevenness of the points, and their distance from the ends"),
        Metric("evals", "Evaluations to target", False, "run", "evaluations until the hypervolume target"),
        Metric("success", "Success rate", True, "run", "share of runs that reached the hypervolume target"),
        Metric("igd+", "IGD+", False, summary="IGD that counts only the objectives in which a point is worse"),
        Metric(
            "epsilon",
            "Additive epsilon",
            False,
            summary="shift that makes the points cover the reference front",
        ),
        Metric("gamma", "Gamma", False, summary="mean unscaled distance to the reference front"),
        Metric("delta", "Delta", False, summary="Deb's Spread on unscaled objectives"),
        Metric("hyp_star", "HYP*", True, "study", "hypervolume as a share of the best algorithm's"),
        Metric("time", "Seconds", False, "run", "wall time of a run, without scoring"),
    )
}
DEFAULT_METRICS = ("hv", "gd", "igd", "spread", "evals", "success")
NEED_TARGET = frozenset({"evals", "success"})

# The most points for which an exact hypervolume takes up to about 0.2 s, by the number of objectives.
_MOST_EXACT_POINTS = {5: 4000, 6: 400, 7: 120, 8: 60, 9: 40, 10: 30}


def get_metric(name: str) -> Metric:
    """The metric that `name` spells."""
    return METRICS[lookup(name, METRICS, "metric")]


def error_of(metric: str) -> str:
    """The name under which an estimate's error stands beside its value."""
    return f"{metric} error"


def hypervolume_is_exact(points: int, objectives: int) -> bool:
    """Whether a set this large gets an exact hypervolume, not an estimate."""
    return objectives <= 4 or points <= _MOST_EXACT_POINTS.get(objectives, 15)
