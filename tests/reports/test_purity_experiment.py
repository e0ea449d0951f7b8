"""The experiment still runs on top of `prove batch`."""

import subprocess
import sys

from support.running import ENVIRONMENT, ROOT


def test_the_tables(tmp_path):
    (tmp_path / "easy.p").write_text("cnf(a,axiom,p). cnf(b,axiom,~p).")
    listing = tmp_path / "list.tsv"
    listing.write_text(
        "problem\tstatus\tclass\neasy.p\tUnsatisfiable\ttoy\nabsent.p\tSatisfiable\ttoy\n"
    )
    script = ROOT / "scripts" / "purity_experiment.py"
    done = subprocess.run(
        [sys.executable, script, listing, "--sizes", "2", "--time-limit", "0.5", "--jobs", "2"],
        capture_output=True,
        text=True,
        env=ENVIRONMENT,
    )
    assert done.returncode == 0, done.stderr
    assert "| toy (1) | LPO | 1 / 1 | 1 |" in done.stdout
    assert "| monotone | KBO | 2 | yes / yes |" in done.stdout
