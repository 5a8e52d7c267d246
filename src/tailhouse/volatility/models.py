"""The nine models: each one's parameters, their limits, and where a search for them starts."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import cast

import numpy as np

from tailhouse.numerics.arrays import Floats
from tailhouse.volatility import recursions
from tailhouse.volatility.optimizer import Constraints
from tailhouse.volatility.recursions import MEAN_ABSOLUTE_NORMAL, Coefficients

Parameters = Mapping[str, float]
Limit = tuple[float, Parameters, float]
"""The least value of a weighted sum of parameters, the weights, and its greatest value."""

SLOTS = {"mu": 0, "risk_aversion": 0, "omega": 1, "alpha": 2, "gamma": 3, "beta": 4, "persistence": 4, "power": 5}
UNITS = {"mu": 1, "risk_aversion": -1, "omega": 2}
FLOOR = 1e-3
"""The least variance of a square-root model, as a share of the sample's variance."""


@dataclass(frozen=True)
class Model:
    """A model. Its `limits` and `start` are for returns scaled to a variance of one."""

    kind: int
    names: tuple[str, ...]
    """The parameters that are estimated; the mean's, if there is one, comes first."""
    limits: tuple[Limit, ...]
    start: Callable[[float, float], tuple[float, ...]]
    """Values for the variance's parameters, given the weight of news and the persistence."""
    derived: Callable[[Parameters], Parameters]
    """Whichever of beta and persistence follows from the rest."""
    units: Parameters = field(default_factory=dict)
    """The power of the returns' unit that a parameter carries, beyond those in UNITS."""

    @cached_property
    def slots(self) -> list[int]:
        return [SLOTS[name] for name in self.names]

    @property
    def has_mean(self) -> bool:
        return self.slots[0] == 0

    @cached_property
    def constraints(self) -> Constraints:
        rows = [
            (sign * np.array([weights.get(name, 0.0) for name in self.names]), sign * bound)
            for least, weights, most in self.limits
            for sign, bound in ((1, least), (-1, most))
            if math.isfinite(bound)
        ]
        return Constraints(np.array([row for row, _ in rows]), np.array([bound for _, bound in rows]))

    def values(self, parameters: Parameters) -> Floats:
        """The estimated parameters, in order."""
        if missing := [name for name in self.names if name not in parameters]:
            raise ValueError(f"parameters lack {', '.join(missing)}. The model takes {', '.join(self.names)}.")
        return np.array([parameters[name] for name in self.names], dtype=float)

    def parameters(self, values: Floats) -> dict[str, float]:
        """The estimated parameters by name, then the derived one."""
        named = dict(zip(self.names, values.tolist(), strict=True))
        return {**named, **self.derived(named)}

    def coefficients(self, values: Floats) -> Coefficients:
        """The parameters in the places where the recursions take them."""
        placed = [0.0] * 6
        for slot, value in zip(self.slots, values.tolist(), strict=True):
            placed[slot] = value
        return cast(Coefficients, tuple(placed))

    def floor(self, returns: Floats) -> float:
        """The least state. Only the square-root models can go negative."""
        return FLOOR * float(returns.var()) if "persistence" in self.names else -math.inf

    def rescale(self, values: Floats, scale: float) -> Floats:
        """The parameters of the same process for returns multiplied by `scale`."""
        named = dict(zip(self.names, values.tolist(), strict=True))
        units = {**UNITS, **self.units, **({"omega": named["power"]} if "power" in named else {})}
        if self.kind == recursions.EGARCH:
            named["omega"] += 2 * math.log(scale) * (1 - named["beta"])
        return np.array([value * scale ** units.get(name, 0) for name, value in named.items()])


def _within(name: str, least: float, most: float = math.inf) -> Limit:
    return least, {name: 1}, most


def _aparch_persistence(p: Parameters) -> Parameters:
    """α E(|z| - γz)^δ + β for a normal z."""
    absolute_moment = 2 ** (p["power"] / 2) * math.gamma((p["power"] + 1) / 2) / math.sqrt(math.pi)
    asymmetry = ((1 + p["gamma"]) ** p["power"] + (1 - p["gamma"]) ** p["power"]) / 2
    return {"persistence": p["alpha"] * absolute_moment * asymmetry + p["beta"]}


POSITIVE = (_within("omega", 1e-9), _within("alpha", 0))
FALLS_ADD_VARIANCE: Limit = (0, {"alpha": 1, "gamma": 1}, math.inf)
DECAYS: tuple[Limit, ...] = (_within("beta", 0), (-math.inf, {"alpha": 1, "beta": 1}, 1))

ASQGARCH = Model(
    recursions.ASQGARCH,
    ("omega", "alpha", "gamma", "persistence"),
    (*POSITIVE, FALLS_ADD_VARIANCE, _within("persistence", 0, 1)),
    lambda news, persistence: (1 - persistence, news / 2, 0, persistence),
    lambda p: {"beta": p["persistence"] - p["alpha"] - p["gamma"] / 2},
    {"alpha": 1, "gamma": 1},
)

MODELS = {
    "garch": Model(
        recursions.TARCH,
        ("omega", "alpha", "beta"),
        (*POSITIVE, *DECAYS),
        lambda news, persistence: (1 - persistence, news, persistence - news),
        lambda p: {"persistence": p["alpha"] + p["beta"]},
    ),
    "tarch": Model(
        recursions.TARCH,
        ("omega", "alpha", "gamma", "beta"),
        (*POSITIVE, FALLS_ADD_VARIANCE, _within("beta", 0), (-math.inf, {"alpha": 1, "gamma": 0.5, "beta": 1}, 1)),
        lambda news, persistence: (1 - persistence, news * 0.75, news / 2, persistence - news),
        lambda p: {"persistence": p["alpha"] + p["gamma"] / 2 + p["beta"]},
    ),
    "egarch": Model(
        recursions.EGARCH,
        ("omega", "alpha", "gamma", "beta"),
        (_within("beta", 0, 1),),
        lambda news, persistence: (-2 * news * MEAN_ABSOLUTE_NORMAL, 2 * news, -news / 2, persistence),
        lambda p: {"persistence": p["beta"]},
        {"omega": 0},
    ),
    "aparch": Model(
        recursions.APARCH,
        ("omega", "alpha", "gamma", "beta", "power"),
        (*POSITIVE, *DECAYS, _within("gamma", -0.9997, 0.9997), _within("power", 0.05, 4)),
        lambda news, persistence: (1 - persistence, news, 0.3, persistence - news, 1.5),
        _aparch_persistence,
    ),
    "ngarch": Model(
        recursions.NGARCH,
        ("omega", "alpha", "gamma", "beta"),
        (*POSITIVE, *DECAYS, _within("gamma", -5, 5)),
        lambda news, persistence: (1 - persistence, news * 0.8, 0.5, persistence - news),
        lambda p: {"persistence": p["alpha"] * (1 + p["gamma"] ** 2) + p["beta"]},
    ),
    "asqgarch": ASQGARCH,
    "sqngarch": Model(
        recursions.SQNGARCH,
        ("omega", "alpha", "gamma", "persistence"),
        (*POSITIVE, _within("gamma", -5, 5), _within("persistence", 0, 1)),
        lambda news, persistence: (1 - persistence, news / 2, 0.2, persistence),
        lambda p: {"beta": p["persistence"] - p["alpha"] * (1 + p["gamma"] ** 2)},
        {"alpha": 1},
    ),
    "asqgarch_m": replace(ASQGARCH, kind=recursions.ASQGARCH_M, names=("risk_aversion", *ASQGARCH.names)),
    "iid": Model(recursions.TARCH, ("omega",), POSITIVE[:1], lambda news, persistence: (1.0,), lambda p: {}),
}


@cache
def model_named(name: str, mean: str) -> Model:
    """One of MODELS, with a `constant` or a `zero` mean. ASQGARCH-M keeps its own."""
    if name not in MODELS:
        raise ValueError(f"model must be one of {', '.join(MODELS)}, not {name!r}.")
    if mean not in ("constant", "zero"):
        raise ValueError(f"mean must be constant or zero, not {mean!r}.")
    model = MODELS[name]
    return model if model.has_mean or mean == "zero" else replace(model, names=("mu", *model.names))
