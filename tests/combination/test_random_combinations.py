"""Residues, arrangements and saturation against brute force, and so against each other."""

from functools import partial

import pytest
from combination_support import algebra_case, decide, never_wrong, order_case

FAMILIES = {
    "complements": partial(algebra_case, modal=False),
    "fusion": partial(algebra_case, modal=True),
    "equality": partial(order_case, order=None),
    **{order: partial(order_case, order=order) for order in ("lt", "le", "$real", "$rat")},
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("family", FAMILIES)
def test_methods_agree_with_brute_force(family, seed):
    case = FAMILIES[family](seed)
    decide(case.text(), case.refutable, "residues")
    if seed < 2:
        decide(case.text(), case.refutable, "arrangements")
    elif seed == 2:
        never_wrong(case.text(), case.refutable, ["superposition"], 0.2)
    else:
        never_wrong(case.text(directives=False), case.refutable, ["auto"])
