import json
from pathlib import Path

import pytest

from rotviz.cli import main


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("time_s,q0,q1,q2,q3\n0,1,0,0,0\n0.5,oops,0,0,0\n1.5,0.6,0,0.8,0\n")
    return path


def asked(capsys, *arguments):
    return main(["log", *map(str, arguments), "--json"]), json.loads(capsys.readouterr().out)


def test_json(capsys, log):
    status, answer = asked(capsys, log)
    (track,) = answer["tracks"]
    assert status == 0
    assert [track[key] for key in ("read_as", "samples", "skipped", "duration_s")] == ["quat:wxyz", 2, 1, 1.5]
    assert track["last_wxyz"] == pytest.approx([0.6, 0, 0.8, 0])
    assert len(track["assumed"]) == 1


def test_people_are_told_what_was_assumed_and_skipped(capsys, log):
    assert main(["log", str(log)]) == 0
    printed = capsys.readouterr().out
    assert "or --from quat:xyzw --columns 2,3,4,5" in printed
    assert "line 3 has no number for q0" in printed


def test_an_alternative_that_only_changes_the_columns_is_shown(capsys, log):
    log.write_text("qw,qx,qy,qz\n0.6,0.8,0,0\n")
    assert main(["log", str(log), "--from", "quat:xyzw"]) == 0
    offers = [
        line.split("  (")[0].strip() for line in capsys.readouterr().out.splitlines() if " or --" in line
    ]
    assert offers == ["or --from quat:xyzw --columns 1,2,3,4"]


def test_export_with_chosen_columns(capsys, log, tmp_path):
    out = tmp_path / "out.csv"
    asked(capsys, log, "--from", "quat:xyzw", "--columns", "q0,q1,q2,5", "--to", "matrix", "-o", out)
    (track,) = asked(capsys, out)[1]["tracks"]
    assert (track["read_as"], track["assumed"]) == ("matrix", [])
    assert track["first_wxyz"] == pytest.approx([0, 1, 0, 0])


def test_refusals(capsys, log):
    for arguments, cause in ((["-o", log], "unwritable"), (["--track", "head"], "no-track")):
        status, answer = asked(capsys, log, *arguments)
        assert (status, answer["error"]["cause"]) == (1, cause)
    with pytest.raises(SystemExit, match="2"):
        main(["log", str(log), "--to", "matrix"])


def test_a_picture_is_no_table_and_no_file_steers_the_terminal(capsys, tmp_path):
    assert main(["log", str(Path(__file__).parents[2] / "docs/images/window.png")]) == 1
    assert "window.png is not text" in capsys.readouterr().err
    (tmp_path / "a.csv").write_text("\x1bcone,two,three\n" + "1,2,3\n" * 5)
    assert main(["log", str(tmp_path / "a.csv")]) == 1
    assert "\\x1bcone" in capsys.readouterr().err
