"""Random scripts against cvc5, with each printed model checked."""

import os

import pytest
from smtlib_support import LOGICS, Scripts, judge, run, satisfies

SEEDS = int(os.environ.get("SMTLIB_SEEDS", "12"))


@pytest.mark.parametrize("logic", LOGICS)
def test_answers_and_models(logic):
    cases, ours, theirs = [], "", []
    for seed in range(SEEDS):
        scripts = Scripts(logic, seed)
        cases.append(scripts.assertions())
        body = scripts.declarations() + "".join(f"\n(assert {a})" for a in cases[-1])
        ours += f"(set-logic {logic}){body}(check-sat)(get-model)(reset)\n"
        theirs += judge(f"(set-logic ALL){body}(check-sat)")
    result = run(ours)
    assert result.error is None
    answers, models = result.responses[::2], result.responses[1::2]
    assert "unknown" not in answers, result.notes
    for assertions, answer, model, expected in zip(cases, answers, models, theirs, strict=True):
        assert expected in (answer, "unknown"), assertions
        if answer == "sat" and "approximate" not in model:
            assert satisfies(model, assertions), (assertions, model)
