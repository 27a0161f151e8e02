import numpy as np
import pytest

from rotviz.cli import main
from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import LogOptions, open_log
from rotviz.formats.stream import StreamReader

RAD = np.pi / 180


def angles_text(motion, header, factors, digits=6):
    angles = motion.truth.as_euler("ZYX", degrees=True)[:, ::-1] * factors
    return header + "\n" + "".join(",".join(f"{v:.{digits}f}" for v in row) + "\n" for row in angles)


def first(path, options=None):
    return open_log(path, options).tracks[0]


def after(path, rows, title):
    return first(path, next(a.options for row in rows for a in row.alternatives if a.title.startswith(title)))


@pytest.mark.parametrize(
    ("header", "factors"),
    [
        ("roll_rad,pitch_rad,heading_deg", (RAD, RAD, 1)),
        ("roll [rad],pitch [rad],yaw [deg]", (RAD, RAD, 1)),
        ("roll [mrad],pitch [mrad],yaw [mrad]", 1000 * RAD),
        ("roll_cd,pitch_cd,yaw_cd", 100),
        ("rollCentiDeg,pitchCentiDeg,yawDeg", (100, 100, 1)),
        ("roll (0.1 deg),pitch (deg*10),yaw (0.01°)", (10, 10, 100)),
        ("Rollwinkel [°],Nickwinkel [°],Gierwinkel [gon]", (1, 1, 1 / 0.9)),
        ("alabeo (rad),cabeceo (rad),guiñada (rad)", RAD),
    ],
)
def test_each_columns_unit_holds_in_files_and_streams(motion, header, factors):
    text = angles_text(motion, header, factors)
    path = motion.file(text)
    track = first(path)
    assert (track.name, motion.error(track) < 1e-3) == ("angles", True)
    assert not any("unit" in assumption.text for assumption in track.assumptions)
    assert after(path, track.assumptions, "Intrinsic ZXY").values == pytest.approx(track.values)
    reader = StreamReader()
    live = [sample.values for line in text.splitlines() for sample in reader.take(line, 0.0)]
    assert np.array(live) == pytest.approx(track.values)


def test_a_unit_on_one_column_does_not_settle_the_others(motion):
    path = motion.file(angles_text(motion, "roll,pitch,heading_deg", (RAD, RAD, 1)))
    assert motion.error(after(path, first(path).assumptions, "Radians")) < 1e-3


def test_raw_counts_offer_their_scales(motion):
    path = motion.file(angles_text(motion, "roll,pitch,yaw", 10, digits=0))
    assert motion.error(first(path)) < 0.1
    path = motion.file(angles_text(motion, "roll,pitch,yaw", 16, digits=0))
    track = after(path, first(path).assumptions, "Sixteenths")
    assert motion.error(track) < 0.1
    assert "sixteenths" in track.choices[-1].text
    assert after(path, track.choices, "Intrinsic ZXY").values == pytest.approx(track.values)


def test_every_choice_keeps_its_way_back(motion):
    path = motion.file("t,yaw,pitch,roll\n" + motion.rows("{t},{yaw},{pitch},{roll}"))
    track = after(path, first(path).assumptions, "Milliseconds")
    assert "milliseconds, as chosen, which makes 50,000 samples" in track.choices[0].text
    track = after(path, track.assumptions, "Intrinsic ZXY")
    assert (len(track.choices), track.assumptions) == (3, ())
    for title in ("Radians", "Intrinsic ZYX", "Seconds", "Degrees"):
        track = after(path, track.choices, title)
    assert motion.error(track) < 1e-3
    assert track.times == pytest.approx(motion.times)
    assert after(path, first(path, LogOptions(rate=10)).choices, "Go by").duration == track.duration


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ('"t","qw","qx","qy","qz"', '"{ms}",{t},{q}'),
        ('"t" "qw" "qx" "qy" "qz"', '"{ms}" {t} {w} {x} {y} {z}'),
        ("t,qw,qx,qy,qz", "run{i},{t},{q}"),
        ("t,qw,qx,qy,qz", "{t},{q},7"),
        ("", "Orientation: {yaw} {pitch} {roll}"),
    ],
)
def test_columns_are_matched_as_their_writer_meant(motion, header, row):
    assert motion.error(first(motion.file(f"{header}\n{motion.rows(row)}"))) < 1e-3


def test_bare_x_y_and_z_are_asked_about_with_a_heading_first_among_the_readings(motion):
    path = motion.file(motion.rows("X: {yaw}\tY: {pitch}\tZ: {roll}"))
    assert min(motion.error(first(path, options)) for options in first(path).question.answers.values()) < 1e-3


def test_a_varying_length_is_no_scale(motion):
    with pytest.raises(NotARotationError, match="varies"):
        first(motion.file("qw,qx,qy,qz\n" + motion.rows("{i},{w},{x},{y}")))


def test_w_is_the_end_that_starts_larger(motion):
    halves = np.linspace(0.2, 2.2, 50)
    path = motion.file("".join(f"{np.cos(h):.5f},0,0,{np.sin(h):.5f}\n" for h in halves))
    assert first(path).form.name == "quat:wxyz"


@pytest.mark.parametrize(
    ("header", "row", "world", "is_assumed"),
    [
        ("%time,field.x,field.y,field.z,field.w\n", "{ns},{x},{y},{z},{w}", "z-up", False),
        ("NO_OF_BODIES,1\ntime_s,qw,qx,qy,qz\n", "{t},{q}", "z-up", True),
        ("Format Version,1.23,Rotation Type,Quaternion\n\ntime_s,qw,qx,qy,qz\n", "{t},{q}", "y-up", True),
    ],
)
def test_a_format_gives_its_world(motion, header, row, world, is_assumed):
    track = first(motion.file(header + motion.rows(row)))
    assert (track.world, bool(track.assumptions)) == (world, is_assumed)


def test_a_document_counts_rows(motion):
    rows = motion.rows('{{"qw": {w}, "qx": {x}, "qy": {y}, "qz": {z}}}')
    assert first(motion.file(f"[{','.join(rows.splitlines())}]")).line_word == "row"
    assert first(motion.file(rows)).line_word == "line"


@pytest.mark.parametrize("unit", ["deg", "rad"])
def test_each_chosen_column_may_have_its_own_sign_and_scale(motion, unit):
    own = 1 if unit == "deg" else RAD
    path = motion.file(angles_text(motion, "a,b,c", (-own, -10, own)))
    options = LogOptions(form=FORMS[f"euler:extrinsic-xyz:{unit}"], columns=("1*-1", "b*-0.1", "3"))
    assert motion.error(first(path, options)) < 1e-3


def numbered(motion, heading, numbers):
    return motion.file(f"{heading},qw,qx,qy,qz\n" + "".join(f"{each},1,0,0,0\n" for each in numbers))


@pytest.mark.parametrize("heading", ["frame", "Frame Number", "sample_no", "// Frame rate: 50\nframe"])
@pytest.mark.parametrize("rate", [24, 30, 60])
def test_frame_numbers_keep_their_gaps_at_a_chosen_rate(motion, heading, rate):
    path = numbered(motion, heading, [1, 12, 24, 36, 48])
    track = after(path, first(path, LogOptions(rate=10)).choices, f"{rate} Hz")
    assert track.times * rate == pytest.approx([0, 11, 23, 35, 47])


@pytest.mark.parametrize("counter", ["frame", "Sample No", "index"])
def test_a_counter_never_stands_in_for_a_missing_angle(tmp_path, counter):
    (path := tmp_path / "keys.csv").write_text(f"{counter},roll,pitch\n1,10.5,2\n12,20.5,4\n24,30.5,6\n")
    with pytest.raises(NotARotationError, match="no columns that fit"):
        open_log(path, LogOptions(form=FORMS["euler:extrinsic-xyz:deg"]))


@pytest.mark.parametrize("lost", ["", "n/a", "inf"])
def test_a_key_that_has_lost_its_frame_is_skipped_and_the_others_keep_their_gaps(motion, lost):
    path = numbered(motion, "frame", [1, 12, lost, 36, 48])
    assert (first(path).frames.tolist(), first(path).skipped) == ([1, 12, 36, 48], 1)
    assert first(path, LogOptions(rate=10)).times == pytest.approx([0, 1.1, 3.5, 4.7])


def test_an_export_keeps_the_frame_numbers_of_a_log_with_no_rate(motion, tmp_path):
    keys, exported = numbered(motion, "frame", [1, 12, 24, 36, 48]), tmp_path / "out.csv"
    assert main(["log", str(keys), "--to", "quat:xyzw", "-o", str(exported)]) == 0
    assert first(exported).frames.tolist() == [1, 12, 24, 36, 48]


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("sample", [252, 254, 255, 0, 1]),
        ("PacketCounter", [3, 4, 9, 10, 11]),
        ("frame", [1, 2, "", 4, 5]),
        ("frame", [5, 6, 7, 8, 9]),
        ("time_s,frame", ["0,1", "1,12", "2,24", "3,36", "4,48"]),
    ],
)
def test_other_counters_leave_the_rows_evenly_spaced(motion, heading, numbers):
    path = numbered(motion, heading, numbers)
    assert first(path).frames is None
    assert first(path, LogOptions(rate=10)).times == pytest.approx([0, 0.1, 0.2, 0.3, 0.4])
