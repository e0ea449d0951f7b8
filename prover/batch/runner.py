"""A whole batch: every problem under every configuration, resumed where it was left."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing

from prover.batch.cases import Case
from prover.batch.configurations import Configuration
from prover.batch.evidence import Evidence
from prover.batch.jobs import PLAIN, WITH_STATISTICS, Job, jobs_for
from prover.batch.ledger import Ledger
from prover.batch.local import Finished
from prover.batch.results import ResultFile, Row


def run_batch(
    cases: Sequence[Case],
    configurations: Sequence[Configuration],
    out: str,
    execute: Callable[[Iterator[Job]], Finished],
    *,
    on_row: Callable[[Row, bool], None],
    on_tick: Callable[[], None],
    evidence: str | None = None,
    statistics: bool = False,
) -> None:
    """`on_row` gets each row once it is in the file, and whether it is from an earlier batch."""
    output = None if evidence is None else WITH_STATISTICS if statistics else PLAIN
    with closing(ResultFile(out)) as results:
        ledger = Ledger(results, None if evidence is None else Evidence(evidence))

        def queue() -> Iterator[Job]:
            # A problem's runs are adjacent, so they meet the same load on the machine.
            for case in cases:
                for job in jobs_for(case, configurations):
                    row = ledger.finished(job)
                    if row is None:
                        yield job._replace(output=output)
                    else:
                        on_row(row, True)
                        on_tick()

        with closing(execute(queue())) as runs:
            for run in runs:
                if run is not None:
                    on_row(ledger.record(*run), False)
                on_tick()
