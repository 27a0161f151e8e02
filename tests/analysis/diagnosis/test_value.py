import numpy as np
import pytest
from analysis.diagnosis.planting import FAULTS, angles, quats, readings_of
from scipy.spatial.transform import Rotation as Reference

from rotviz.analysis.diagnosis import diagnose_value

POSE = Reference.from_euler("ZYX", [[70, -25, 50]], degrees=True)
LEVEL = Reference.identity(1)


def reading(rotation):
    return readings_of(quats(rotation))[0]


def spoiled(name):
    return readings_of(FAULTS[name].spoil(POSE, np.random.default_rng(8)), FAULTS[name].form)[0]


def test_a_mistake_in_a_measured_value_is_a_lead_though_it_fits_only_nearly():
    measured = POSE * Reference.from_rotvec([0.2, -0.1, 0.2], degrees=True)
    diagnosis = diagnose_value(reading(measured.inv()), reading(POSE))
    assert (diagnosis.verdict, diagnosis.explanations[0].causes) == ("undecided", ("inverse",))
    assert "to within 0.3°" in diagnosis.explanations[0].summary


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, fault in FAULTS.items()
        if not (fault.late or "and mount" in name) and name not in ("heading", "crooked mount")
    ],
)
def test_a_fault_is_named_and_cured(name):
    diagnosis = diagnose_value(spoiled(name), reading(POSE))
    best = diagnosis.explanations[0]
    assert (diagnosis.verdict, set(best.causes)) == ("fault", set(FAULTS[name].causes.split()))
    assert best.correction.of_reading(spoiled(name)).rotation.angle_to(reading(POSE).rotation) < 1e-9


def test_a_free_mount_is_no_finding():
    diagnosis = diagnose_value(spoiled("crooked mount"), reading(POSE))
    assert (diagnosis.verdict, diagnosis.explanations) == ("undecided", ())


def test_agreement_counts_only_at_a_telling_pose():
    assert diagnose_value(reading(POSE), reading(POSE)).verdict == "consistent"
    level = diagnose_value(reading(LEVEL), reading(LEVEL))
    assert (level.verdict, level.explanations[0].causes) == ("undecided", ("inverse",))


def test_a_turn_about_one_axis_leaves_several_causes():
    yaw = Reference.from_euler("z", [[0.6]])
    diagnosis = diagnose_value(reading(yaw.inv()), reading(yaw))
    assert diagnosis.verdict == "undecided"
    assert {("inverse",), ("handedness",)} <= {explanation.causes for explanation in diagnosis.explanations}
    assert "three axes" in diagnosis.advice


def test_a_pose_dragged_by_eye_needs_a_tolerance():
    rough = reading(POSE * Reference.from_rotvec([4, -3, 5], degrees=True))
    assert not diagnose_value(spoiled("conjugate"), rough).explanations
    assert diagnose_value(spoiled("conjugate"), rough, tolerance_deg=10).explanations[0].causes == (
        "inverse",
    )


def test_a_swapped_order_mentions_its_equivalent():
    (best,) = diagnose_value(spoiled("w last read as w first"), reading(POSE)).explanations
    assert "inverse" in best.equivalents[0]


def test_agreement_accuses_nothing():
    level = diagnose_value(reading(LEVEL), reading(LEVEL))
    assert level.fits_as_it_is
    assert {explanation.summary.split(":")[0] for explanation in level.explanations} == {"Not ruled out"}
    assert diagnose_value(reading(POSE), reading(POSE)).fits_as_it_is
    assert not diagnose_value(spoiled("conjugate"), reading(POSE)).fits_as_it_is


def test_unrelated_rough_poses_are_hardly_ever_a_fault():
    rng = np.random.default_rng(9)
    values = readings_of(quats(Reference.random(2000, rng=rng)))
    pairs = zip(values, readings_of(quats(Reference.random(2000, rng=rng))), strict=True)
    verdicts = [diagnose_value(*pair, tolerance_deg=12).verdict for pair in pairs]
    assert verdicts.count("fault") < 10


def test_a_rough_pose_convicts_only_the_commonest_slips_and_lists_the_rest():
    assert diagnose_value(spoiled("conjugate"), reading(POSE), tolerance_deg=12).verdict == "fault"
    hedged = diagnose_value(spoiled("square mount"), reading(POSE), tolerance_deg=12)
    assert hedged.verdict == "undecided"
    assert ("mount",) in [explanation.causes for explanation in hedged.explanations]


def test_an_inverse_does_not_sound_like_an_upside_down_mount():
    (best,) = diagnose_value(spoiled("conjugate"), reading(POSE), name="the sensor").explanations
    assert "the sensor reports the inverse rotation" in best.summary


@pytest.mark.parametrize(
    ("form", "sequence", "name"),
    [
        ("euler:intrinsic-zyx:deg", "ZYX", "pitch (about y)"),
        ("euler:extrinsic-xyz:deg", "xyz", "pitch (about y)"),
        ("euler:intrinsic-zxy:deg", "ZXY", "the angle about x"),
    ],
)
def test_a_wrong_sign_names_its_angle_and_no_exotic_equivalent(form, sequence, name):
    (value,) = readings_of(angles(POSE, sequence) * [1, -1, 1], form)
    (best,) = diagnose_value(value, reading(POSE)).explanations
    assert (best.summary, best.equivalents) == (f"They agree if the value counts {name} the other way.", ())
