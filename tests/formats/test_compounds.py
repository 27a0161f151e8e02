import pytest
from hypothesis import given
from hypothesis import strategies as st

from rotviz.formats.interpret.labels import Label

OWNERS = st.sampled_from(["", "imu", "local", "left", "target", "sensor"])
QUANTITIES = st.sampled_from(["Quat", "Rotation", "Rotate", "EulerAngle", "AngularVelocity", "Acceleration"])


@given(OWNERS, QUANTITIES, st.sampled_from("WXYZ"), st.sampled_from(["", "Deg", "Rad"]))
def test_a_label_means_the_same_in_any_case(owner, quantity, axis, unit):
    camel = Label(owner + quantity + axis + "_" * bool(unit) + unit)
    for other in map(Label, (camel.text.upper(), camel.text.lower(), camel.text.upper().replace("_", ""))):
        assert (other.words, other.unit) == (camel.words, camel.unit)


@pytest.mark.parametrize("word", ["unity", "scroll", "headset", "accurate", "latitude", "battery", "minus"])
def test_a_word_that_only_holds_known_ones_stays_whole(word):
    assert Label(word).words == Label(word.upper()).words == (word,)
