"""The words, units and families of angles in resources/vocabulary.toml, which explains them."""

from typing import NamedTuple

from rotviz.assets import read_toml

_FILE = read_toml("vocabulary.toml")


class Family(NamedTuple):
    keys: str
    readings: list[str]
    spellings: tuple[str, ...] = ()
    is_standard: bool = False
    needs: tuple[str, ...] = ()
    beside: str = ""
    in_capitals: bool = False


def _meanings(table: str) -> dict[str, str]:
    return {word: meaning for meaning, words in _FILE[table].items() for word in words.split()}


def words_for(*kinds: str) -> frozenset[str]:
    return frozenset(word for kind in kinds for word in _FILE["words"][kind].split())


SYNONYMS, LONE_SYNONYMS = _meanings("synonyms"), _meanings("lone_synonyms")
ANGLE_UNIT_WORDS, TIME_UNIT_WORDS = _meanings("angle_units"), _meanings("time_units")
UNIT_PREFIXES: dict[str, float] = _FILE["unit_prefixes"]
DEGREES_IN: dict[str, float] = _FILE["degrees_in"]
CHANNEL_UNITS: dict[str, dict[str, tuple[float, str]]] = _FILE["channel_units"]
ORDERS: dict[str, list[str]] = {word: keys.split() for word, keys in _FILE["orders"].items()}
QUATERNION_KEYS: list[list[str]] = [keys.split() for keys in _FILE["quaternion"]["keys"]]
BARE_ANGLES: dict[str, list[str]] = {unit: names.split() for unit, names in _FILE["bare_angles"].items()}
FAMILIES = [Family(**entry) for entry in _FILE["families"]]

ALL_WORDS = words_for(*_FILE["words"]).union(SYNONYMS, ANGLE_UNIT_WORDS, TIME_UNIT_WORDS)
QUATERNIONS, DIFFERENCES = words_for("quaternions"), words_for("differences")
ROTATIONS = words_for("quaternions", "eulers", "rotation_vectors", "orientations")
