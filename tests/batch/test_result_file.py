import json
from contextlib import closing

import pytest

from prover.batch.results import ResultFile, ResultFileError, latest, read_rows

ROW = {"format": 1, "problem": "ä.p", "configuration": "c", "status": "Theorem"}
LINE = json.dumps(ROW) + "\n"


def test_a_line_torn_anywhere_is_passed_over_and_then_mended(tmp_path):
    path = tmp_path / "out.jsonl"
    for before in (0, 1):
        for cut in range(len(LINE)):
            path.write_text(LINE * before + LINE[:cut])
            whole = before + (cut == len(LINE) - 1)
            assert list(read_rows(path)) == [ROW] * whole
            with closing(ResultFile(str(path))) as results:
                results.append(ROW)
            assert path.read_text() == LINE * (whole + 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fof(a,axiom,p).", ":1: not a row"),
        ('{"problem": "a.p"}\n', ":1: not a row"),
        (LINE + LINE[:20] + "\n" + LINE, ":2: not a row"),
        (LINE + '{"format": 2}\n', ":2: unknown format 2"),
        ('{"format": 1}\n', "has no problem"),
    ],
)
def test_another_file_is_refused_and_left_alone(tmp_path, text, cause):
    path = tmp_path / "out.jsonl"
    path.write_text(text)
    with pytest.raises(ResultFileError, match=cause):
        list(read_rows(path))
    with pytest.raises(ResultFileError, match=cause):
        ResultFile(str(path))
    assert path.read_text() == text


def test_the_last_row_of_a_pair_counts():
    other, newer = ROW | {"configuration": "d"}, ROW | {"status": "Timeout"}
    assert latest([ROW, other, newer]) == [newer, other]
