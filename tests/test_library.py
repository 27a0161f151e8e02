"""The calls for scripts and notebooks."""

import base64
import doctest
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from analysis.diagnosis.planting import sensors, tumble
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QImage
from scipy.spatial.transform import Rotation as Reference

import rotviz
from rotviz import Rotation

TIMES = np.arange(0, 12, 0.04)
POSE = tumble(np.random.default_rng(12))
TRUTH = POSE(TIMES)
SAMPLES = Path(__file__).parents[1] / "resources/samples"
seeds = st.integers(0, 10_000)


@pytest.mark.parametrize("module", [rotviz.library, rotviz.core.rotation])
def test_the_docstrings_examples(module, monkeypatch):
    monkeypatch.chdir(Path(__file__).parent.parent)
    results = doctest.testmod(module)
    assert (results.failed, results.attempted > 3) == (0, True)


@given(seeds, st.floats(-3, 3))
def test_the_methods_agree_with_scipy(seed, exponent):
    theirs, other = Reference.random(5, rng=seed), Reference.random(rng=seed + 1)
    ours = Rotation.from_scipy(theirs)
    assert (ours**exponent).approx_equal(theirs**exponent, 1e-12).all()
    assert ours.magnitude() == pytest.approx(theirs.magnitude())
    assert (ours @ other).approx_equal(theirs * other).all()
    assert (other @ ours).approx_equal(other * theirs).all()
    assert Rotation.concatenate([ours[0], theirs[1:]]).approx_equal(theirs).all()
    assert ours[0].approx_equal(other) is False


@given(seeds, st.integers(1, 5))
def test_vectors_are_aligned_as_scipy_does(seed, count):
    rng = np.random.default_rng(seed)
    a, b, weights = *rng.normal(size=(2, count, 3)), rng.uniform(0.1, 1, count)
    assert Rotation.align_vectors(a * 1e200, b, weights).approx_equal(
        Reference.align_vectors(a, b, weights)[0]
    )


@given(seeds, st.sampled_from([0, 1e-17, 1e-15, 1e-12, 1e-8]), st.sampled_from([1, -1]))
def test_one_vector_is_turned_onto_one_that_is_nearly_parallel_or_opposite(seed, offset, sign):
    b, nudge = np.random.default_rng(seed).normal(size=(2, 3))
    a = sign * b + offset * nudge
    assert Rotation.align_vectors(a, b).apply(b / np.linalg.norm(b)) == pytest.approx(
        a / np.linalg.norm(a), abs=1e-14
    )


def test_random_rotations_are_uniform():
    assert np.abs(Rotation.random(20_000, rng=0).as_matrix().mean(axis=0)).max() < 0.02
    assert np.mean(Rotation.random(20_000, rng=0).magnitude()) == pytest.approx(
        np.pi / 2 + 2 / np.pi, abs=0.02
    )


def test_scipys_product_names_the_operator_to_use():
    with pytest.raises(TypeError, match="a @ b"):
        Rotation.identity() * Rotation.identity()


def test_what_is_ambiguous_is_raised_with_its_readings(tmp_path):
    with pytest.raises(TypeError, match="from_quat"):
        rotviz.read([0, 0, 0, 1])
    with pytest.raises(ValueError, match="form='quat:xyzw'"):
        rotviz.read("0.5 0.1 0.7 0.5")
    (tmp_path / "log.csv").write_text("time_s,yaw,pitch,roll\n0,0.1,0.2,0.3\n1,0.2,0.2,0.3\n")
    with pytest.raises(ValueError, match="form='euler:intrinsic-zyx:rad'"):
        rotviz.open_log(tmp_path / "log.csv")
    (track,) = rotviz.open_log(str(tmp_path / "log.csv"), form="euler:intrinsic-zyx:rad").tracks
    assert track.rotations[1].approx_equal(Reference.from_euler("ZYX", [0.2, 0.2, 0.3]))


def test_plain_numbers_are_diagnosed_and_corrected(qapp, tmp_path):
    numbers = TRUTH.as_euler("ZYX")
    found = rotviz.diagnose(
        numbers, form="aerospace:ypr", times=TIMES, against=TRUTH[::2], against_times=TIMES[::2]
    )
    assert found.explanations[0].causes == ("unit",)
    assert found.corrected.rotations.approx_equal(TRUTH).all()
    assert repr(found).startswith("Fault.")
    assert found._repr_html_().count("data:image/png") == 2
    found.save_report(tmp_path / "report.html")
    assert "Found the mistake" in (tmp_path / "report.html").read_text()


def test_sound_sensors_are_not_corrected_and_misshapen_ones_are_refused():
    own = sensors(POSE, TIMES, np.random.default_rng(0), in_si=True)
    found = rotviz.diagnose(TRUTH, times=TIMES, **own)
    assert (found.wrong, found.corrected) == (False, None)
    with pytest.raises(ValueError, match=r"gyroscope in shape \(300, 3\)"):
        rotviz.diagnose(TRUTH, gyroscope=own["gyroscope"].T)
    with pytest.raises(TypeError, match="Rotation"):
        rotviz.diagnose(TRUTH.as_quat())


def test_matrices_lists_and_files_are_diagnosed_as_a_batch_is():
    inverted = TRUTH.inv()
    for batch, form in ((inverted.as_matrix(), "matrix"), (list(inverted), None)):
        found = rotviz.diagnose(batch, form=form, against=TRUTH.as_quat().tolist(), against_form="quat:xyzw")
        assert found.corrected.rotations.approx_equal(TRUTH).all()
    assert rotviz.diagnose(SAMPLES / "synthetic-faults.csv").explanations[0].causes == ("inverse",)


def test_a_track_is_read_anew_in_a_given_form():
    (track,) = rotviz.open_log(SAMPLES / "synthetic-flight.csv").tracks[:1]
    assert rotviz.diagnose(track, form="quat:xyzw", against=track).explanations[0].causes == ("order",)


def test_dropouts_are_skipped_where_times_keep_the_rest_in_place():
    numbers, true = TRUTH.inv().as_quat(), TRUTH.as_quat()
    numbers[:3] = true[-3:] = np.nan
    options = {"form": "quat:xyzw", "against": true, "against_form": "quat:xyzw"}
    found = rotviz.diagnose(numbers, times=TIMES, **options)
    assert found.explanations[0].causes == ("inverse",)
    assert "Skipped 3 bad rows of the log" in found.summary
    assert found.corrected.rotations.approx_equal(TRUTH[3:]).all()
    with pytest.raises(ValueError, match="NaN in the quaternion at index 0"):
        rotviz.diagnose(numbers, **options)


def test_masked_rows_are_dropouts():
    numbers = TRUTH.inv().as_quat()
    numbers[:3] = -999
    found = rotviz.diagnose(np.ma.masked_equal(numbers, -999), form="quat:xyzw", times=TIMES, against=TRUTH)
    assert found.corrected.rotations.approx_equal(TRUTH[3:]).all()


def test_an_unknown_encoding_is_named(tmp_path):
    (tmp_path / "log.csv").write_text("qw,qx,qy,qz\n1,0,0,0\n")
    with pytest.raises(ValueError, match="'x' is no encoding"):
        rotviz.open_log(tmp_path / "log.csv", encoding="x")


def test_one_value_is_diagnosed_against_what_it_should_be(qapp):
    found = rotviz.diagnose(TRUTH[40].inv(), against=TRUTH[40])
    assert found.corrected.rotations[0].approx_equal(TRUTH[40])
    assert "Found the mistake" in found._repr_html_()


def test_health_prints_what_the_window_shows():
    numbers = TRUTH.as_quat()
    numbers[100:] *= -1
    found = rotviz.check_health(numbers, form="quat:xyzw", times=TIMES)
    assert "Sign flip at row 100, 3.96 s" in repr(found)
    assert found.spread.mean.approx_equal(TRUTH.mean())


@pytest.mark.parametrize("option", [{"rate": -1}, {"time_unit": "years"}, {"gyro_unit": "x"}])
def test_an_impossible_option_is_refused(option):
    with pytest.raises(ValueError, match=str(*option.values())):
        rotviz.open_log(SAMPLES / "synthetic-flight.csv", **option)


def test_a_notebook_gets_a_picture_of_that_rotation(qapp):
    def picture(rotation):
        return QImage.fromData(base64.b64decode(re.search(r'base64,([^"]+)', rotation._repr_html_())[1]))

    pictures = [
        picture(each) for each in (Rotation.identity(), Rotation.random(rng=0), Rotation.random(9, rng=0))
    ]
    assert not any(each.isNull() for each in pictures)
    assert pictures[0] != pictures[1]
    assert "9 rotations. The angles are intrinsic-zyx" in Rotation.random(9, rng=0)._repr_html_()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
@pytest.mark.parametrize(("display", "outcome"), [("", "no display"), (None, "xcb")])
def test_rendering_needs_no_display_and_leaves_a_later_window_visible(tmp_path, display, outcome):
    script = """if True:
        import rotviz, sys
        assert not {"PySide6", "scipy"} & set(sys.modules)
        rotviz.render(rotviz.Rotation.identity(), "pose.svg")
        try:
            rotviz.show(block=False).close()
            print(sys.modules["PySide6.QtWidgets"].QApplication.platformName())
        except RuntimeError as error:
            print(error)
    """
    names = {"XDG_CONFIG_HOME": str(tmp_path), "QT_QPA_PLATFORM": "", "WAYLAND_DISPLAY": ""}
    environment = os.environ | names | ({} if display is None else {"DISPLAY": display})
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert outcome in done.stdout, done.stderr
    assert "<svg" in (tmp_path / "pose.svg").read_text()


def test_a_log_prints_in_a_line_and_is_not_taken_for_a_track():
    log = rotviz.open_log(SAMPLES / "synthetic-flight.csv")
    assert f"{len(log.tracks[0])} samples" in repr(log)
    assert "gyroscope" in repr(log)
    assert "\n" not in repr(log)
    for call in (rotviz.diagnose, rotviz.show):
        with pytest.raises(TypeError, match=r"log\.tracks\[0\]"):
            call(log)


def test_an_exact_correction_leaves_no_rounding_noise_in_print():
    true = Rotation.random(50, rng=0)
    assert "inverse (leaves 0°)" in repr(rotviz.diagnose(true.inv(), against=true))


@pytest.mark.parametrize(
    "call",
    [
        lambda _: rotviz.read("0.5 0.1 0.7 0.5"),
        rotviz.open_log,
        lambda log: rotviz.open_log(log, form="matrix"),
        lambda log: rotviz.render(Rotation.identity(), log.parent / "missing/pose.svg"),
    ],
)
def test_an_error_leaves_a_worker_process_whole(qapp, tmp_path, call):
    (log := tmp_path / "log.csv").write_text("time_s,yaw,pitch,roll\n0,0.1,0.2,0.3\n1,0.2,0.2,0.3\n")
    with pytest.raises(ValueError, match=r"\w") as raised:
        call(log)
    sent, received = raised.value, pickle.loads(pickle.dumps(raised.value))
    assert (type(received), str(received), vars(received).keys()) == (
        type(sent),
        str(sent),
        vars(sent).keys(),
    )


def test_health_counts_the_rows_that_it_skipped():
    numbers = TRUTH.as_quat()
    numbers[5] = np.nan
    assert "Skipped 1 bad row." in repr(rotviz.check_health(numbers, form="quat:xyzw", times=TIMES))


def test_a_report_goes_to_the_home_folder_and_only_under_a_web_pages_name(qapp, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    found = rotviz.diagnose(TRUTH[40].inv(), against=TRUTH[40])
    found.save_report("~/report.html")
    with pytest.raises(ValueError, match=r"must end in \.html"):
        found.save_report("~/report.pdf")
    assert [each.name for each in tmp_path.glob("report.*")] == ["report.html"]


def test_an_argument_of_the_wrong_kind_is_named(tmp_path):
    with pytest.raises(TypeError, match="track takes a name"):
        rotviz.open_log(SAMPLES / "synthetic-flight.csv", track=0)
    with pytest.raises(ValueError, match="a width and a height"):
        rotviz.render(Rotation.identity(), tmp_path / "pose.png", size=500)


def test_a_report_is_never_written_over_its_log(qapp, tmp_path):
    text = "time_s,qw,qx,qy,qz\n0,1,0,0,0\n1,0.8,0.6,0,0\n"
    (log := tmp_path / "log.csv").write_text(text)
    (tmp_path / "report.html").hardlink_to(log)
    with pytest.raises(ValueError, match="open as an input"):
        rotviz.diagnose(log).save_report(tmp_path / "report.html")
    assert log.read_text() == text
