"""The same metric means different formulas in different frameworks. A convention picks one set."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Annotated, Any, TypeAlias

from moebench import limits
from moebench.errors import InputError
from moebench.names import lookup
from moebench.parameters import Range, convert
from moebench.problems.problem import Spacing

FrontPoints: TypeAlias = Annotated[int, Range(2, limits.FRONT_POINTS)]
Named: TypeAlias = str | Mapping[str, Any] | None  # as a user gives a convention; None is the experiment's own
_OPTIONS: dict[str, Any] = {
    "front_points": FrontPoints,
    "spacing": Spacing,
    "target": Annotated[float, Range(0, 1)],
    "max_points": FrontPoints,
}
KEYS = ("base", *_OPTIONS, "ref_point")


@dataclass(frozen=True)
class Convention:
    """A base convention, and the settings that may differ from it."""

    base: str
    front_points: int = 10_000
    spacing: Spacing = "even"
    target: float = 0.98
    ref_point: tuple[float, ...] | None = None
    max_points: int | None = None

    @property
    def formulas(self) -> str:
        """Whose formulas it uses. jMetal has changed its fronts since 2009, but not these."""
        return "jmetal" if self.base == "jmetal6" else self.base

    @property
    def reference_set(self) -> Spacing:
        """Which generated fronts it scores against. Stores hold `f1` for PlatEMO's own."""
        return "platemo" if (self.base, self.spacing) == ("platemo", "f1") else self.spacing

    @property
    def for_target(self) -> "Convention":
        """Without what a run's target does not depend on."""
        return replace(self, max_points=None)

    @property
    def scaled(self) -> bool:
        """Whether objectives are mapped to [0, 1] by the reference front's range."""
        return self.formulas in ("standard", "jmetal")

    def with_option(self, key: str, value: Any) -> "Convention":
        """This convention with one setting changed."""
        if key == "ref_point":
            return replace(self, ref_point=as_ref_point(value))
        changed = replace(self, **{key: convert(value, _OPTIONS[key], key)})
        if key == "front_points" and self.spacing in ("jmetal", "jmetal6"):  # jMetal's fronts have fixed sizes
            return replace(changed, spacing="even")
        return changed

    def as_data(self) -> dict[str, Any]:
        """The form that is stored and hashed. A later setting stays out at its default, so that keys stay."""
        return {key: value for key, value in asdict(self).items() if (key, value) != ("max_points", None)}

    def __str__(self) -> str:
        plain = CONVENTIONS[self.base]
        changes = [f"{key} {getattr(self, key)}" for key in KEYS if getattr(self, key) != getattr(plain, key)]
        return f"{self.base} ({', '.join(changes)})" if changes else self.base


CONVENTIONS = {
    "standard": Convention("standard"),
    "raw": Convention("raw"),
    "jmetal": Convention("jmetal", spacing="jmetal"),
    "jmetal6": Convention("jmetal6", spacing="jmetal6"),
    "platemo": Convention("platemo", spacing="f1"),
}
FRAMEWORKS = {"jmetal": "jMetal", "jmetal6": "jMetal 6", "platemo": "PlatEMO"}


def get_convention(given: "str | Mapping[str, Any] | Convention") -> Convention:
    """A convention from its name, or from a mapping such as {"base": "raw", "front_points": 500}."""
    if isinstance(given, Convention):
        return given
    if not isinstance(given, Mapping):
        return CONVENTIONS[lookup(convert(given, str, "convention"), CONVENTIONS, "convention")]
    options = {lookup(key, KEYS, "convention key"): value for key, value in given.items()}
    return _amended(get_convention(options.pop("base", "standard")), options)


def relative_to(own: Convention, given: Named) -> Convention:
    """The convention that `given` names, for a study that has its `own`.

    None, or the name of its base, is that one. A mapping amends it if its base is None, or if it has none
    and sets `max_points`.
    """
    if not isinstance(given, Mapping):
        return own if given is None or get_convention(given).base == own.base else get_convention(given)
    options = {lookup(key, KEYS, "convention key"): value for key, value in given.items()}
    amends = options.get("base") is None and options.keys() & {"base", "max_points"}
    return _amended(own, options) if amends else get_convention(given)


def _amended(convention: Convention, options: Mapping[str, Any]) -> Convention:
    for key in KEYS[1:]:
        if options.get(key) is not None:
            convention = convention.with_option(key, options[key])
    return convention


def as_ref_point(value: Any) -> tuple[float, ...]:
    """A hypervolume reference point from a list, one number for all objectives, or text such as `10,10`."""
    parts = value.split(",") if isinstance(value, str) else value if hasattr(value, "__len__") else [value]
    if not len(parts):
        raise InputError("ref_point needs a number for each objective.")
    return tuple(convert(part, float, "each part of ref_point") for part in parts)
