"""Checks a strategy that a user wrote."""

from __future__ import annotations

from prover.saturation.passive import Queue
from prover.saturation.precedence import PRECEDENCES, WEIGHTS
from prover.saturation.selection import SELECTIONS
from prover.saturation.strategy import Strategy

CHOICES = {
    "ordering": ("kbo", "lpo"),
    "precedence": tuple(PRECEDENCES),
    "weights": tuple(WEIGHTS),
    "levels": ("none", "flat", "ranked"),
    "selection": tuple(SELECTIONS),
    "splitting": ("off", "new", "given"),
}


def parse_strategy(text: str) -> Strategy:
    """Raises ValueError, which names the choices."""
    strategy = Strategy.parse(text)
    for name, value in strategy._asdict().items():
        if name in CHOICES and value not in CHOICES[name]:
            raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
        if isinstance(value, int) and not 0 <= value <= 10_000:
            raise ValueError(f"{name} must be between 0 and 10000")
    for queue in strategy.queues.split("+"):
        Queue(queue)
    return strategy
