import pytest

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import open_log, write_track
from rotviz.formats.systems import presets


@pytest.fixture
def track(motion):
    rows = motion.rows("17{t},{_w},{_x},{_y},{_z},1,2,3")
    return open_log(motion.file("time_s,=cmd qw,=cmd qx,=cmd qy,=cmd qz,ax,ay,az\n" + rows)).tracks[0]


def test_every_form_reads_back_with_no_options(motion, track):
    for form in [*FORMS.values(), *presets().values()]:
        write_track(motion.folder / "out.csv", track, form)
        (again,) = open_log(motion.folder / "out.csv").tracks
        assert (again.form, again.assumptions, again.start_time) == (form, (), 170)
        assert again.rotations.angle_to(track.rotations).max() < 1e-7


def test_the_header_holds_none_of_the_users_text_and_signs_are_kept(motion, track):
    write_track(path := motion.folder / "out.csv", track, FORMS["quat:wxyz"])
    header = path.read_text().splitlines()[0]
    assert header == "time_s,w (quat:wxyz),x (quat:wxyz),y (quat:wxyz),z (quat:wxyz),acc_x,acc_y,acc_z"
    assert open_log(path).tracks[0].values == pytest.approx(track.values, abs=1e-5)


def test_the_input_is_never_overwritten(motion, track):
    (link := motion.folder / "link.csv").hardlink_to(track.source)
    with pytest.raises(NotARotationError, match="open as an input"):
        write_track(link, track, FORMS["matrix"])


def test_a_failed_write_leaves_the_old_file(motion, track, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(NotARotationError, match="No space"):
        write_track(path := motion.file("old", "out.csv"), track, FORMS["matrix"])
    assert path.read_text() == "old"
    assert len(list(motion.folder.iterdir())) == 2
