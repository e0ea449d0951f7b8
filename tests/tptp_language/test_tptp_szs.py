"""Status words."""

from tptp import szs


def test_statuses_are_found() -> None:
    assert szs.find_status("noise\n" + szs.status_line(szs.THEOREM, "a\nb")) == "Theorem"
    assert szs.find_status("# SZS status GaveUp\n") == "GaveUp"
    assert szs.find_status("% no SZS status here") is None
    assert szs.header_status("% File : x\n% Status   : Satisfiable\n") == "Satisfiable"
    assert szs.header_status("fof(a,axiom,p).") is None


def test_only_a_refutation_and_a_model_contradict() -> None:
    assert szs.contradicts("ContradictoryAxioms", "CounterSatisfiable")
    assert szs.contradicts("Satisfiable", "Theorem")
    assert not szs.contradicts("Theorem", "Unsatisfiable")
    assert not szs.contradicts("Theorem", "Timeout")
    assert szs.is_decided("Satisfiable")
    assert not szs.is_decided("GaveUp")
