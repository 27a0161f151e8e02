"""What a label says (which component, of what, in which unit), and which labels belong together."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from rotviz.formats.interpret.compounds import separate_compounds
from rotviz.formats.interpret.units import UNIT, AngleUnit, unit_in
from rotviz.formats.interpret.vocabulary import (
    DIFFERENCES,
    LONE_SYNONYMS,
    ORDERS,
    ROTATIONS,
    SYNONYMS,
    TIME_UNIT_WORDS,
    words_for,
)

Columns = tuple[int, ...]
Words = tuple[str, ...]

FLIGHT = ("yaw", "pitch", "roll")
# What is put after a name: the unit that followed its number, and a count where the name came before.
ADDED = r"(?: in \S{1,9}(?<![)\]]))?(?: #\d+)?$"
NUMBERED = " #"  # after the name of a field that holds the digits of a heading such as `IMU2:`
_KEYS = words_for("letters", "angle_names")
_FILLER, _DECOYS, _VECTORS, _SET_POINTS = map(words_for, ("filler", "decoys", "vectors", "set_points"))
_TIMES, _NOT_TIMES, _BODIES, _IDENTITIES = map(words_for, ("times", "not_times", "bodies", "identities"))
_COUNTERS = words_for("counters")
_SENSORS = words_for("accelerometers", "gyroscopes", "magnetometers") | {*"agm"}
# What may stand beside yaw, pitch or roll without telling it from the other two.
_BESIDE_FLIGHT = {*"xyz", "phi", "theta", "psi", "angle", "axis", "about"}
_FOREIGN = "|".join(sorted((word for word in SYNONYMS if not word.isascii()), key=len, reverse=True))
_WORD = re.compile(rf"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|°|(?i:{_FOREIGN})|(?:(?!{_FOREIGN})[^\W\d_A-Za-z])+")
_FUSED = re.compile(
    r"(q|quat|quaternion)([wxyzijkrsoc])|(q)([wxyzo])([a-z])"
    r"|([aghmprtvw]|ac|gy)([xyz])|([xyz])(acc|gyro|mag|rot|rotation)|(r)([xyz]{2}|w)"
)
_PER_SECOND = re.compile(r"(?i)(?:deg|rad|°)\w*\W{0,2}(?:/ ?s|[ _]s(?:ec)?\b|per)|(?<![a-z])[dr]ps\b")
_SCALAR_PLACE = r"(?i)\b(?:scalar|real|w)[-_ ](?:part )?(first|last)(?! ?= ?(?!true|false)[a-z])(\W+false)?"
_DECLARATION = (
    r"(?i)\b(?:\w*units?|order|sequence|convention|format|degrees|eulerseq|angle(?==\"[rd]))\b"
    r"[\"']? ?[:=] ?[\"']?[A-Za-z][-\w ]{0,30}"
)


def words(text: str) -> list[str]:
    """Split at punctuation, digits and the humps of camelCase, into lower case without accents."""
    text = text[-300:]
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", re.sub("[µμ]", "u", text)))
    return [SYNONYMS.get(word := found.lower(), word) for found in _WORD.findall(text)]


@dataclass(frozen=True)
class Label:
    text: str

    @cached_property
    def unit(self) -> AngleUnit | None:
        return unit_in(separate_compounds(self.text).replace("度)", "°)"))

    @cached_property
    def words(self) -> Words:
        """Its words but for the unit of an angle, with those such as `qx` taken apart."""
        found: list[str] = []
        text = re.sub(r" #\d+$| in (?=\S+( #\d+)?$)", " ", separate_compounds(self.text))
        for word in words(UNIT.sub(" ", text)):
            fused = _FUSED.fullmatch(word)
            found += filter(None, fused.groups()) if fused else [word] * (word not in _FILLER | {"deg"})
        is_keyed = any(word in _KEYS or word.isdigit() for word in found if word != "angle")
        return tuple(word if is_keyed else LONE_SYNONYMS.get(word, word) for word in found)

    @cached_property
    def splits(self) -> list[tuple[Words, str]]:
        """Each way to take one word for the component, with the words that are left."""
        found, splits = self.words, []
        for place, word in enumerate(found):
            rest = found[:place] + found[place + 1 :]
            if word in (*FLIGHT, "azimuth"):
                splits.append((tuple(other for other in rest if other not in _BESIDE_FLIGHT), word))
            elif word in _KEYS or word.isdigit():
                splits.append((rest, word))
            elif re.fullmatch("[xyz]{2}", word):
                splits.append((rest, word.translate(str.maketrans("xyz", "123"))))
            if re.fullmatch(r"\d \d", " ".join(found[place : place + 2])):
                splits.append((found[:place] + found[place + 2 :], word + found[place + 1]))
        return splits

    def says(self, some: Collection[str]) -> bool:
        return any(word in some for word in self.words)

    @cached_property
    def is_listed(self) -> bool:
        """Whether it only numbers an item of a list, as `data[2]` does."""
        return bool(re.search(rf"\[\d+\]{ADDED}", self.text))

    @cached_property
    def is_decoy(self) -> bool:
        return self.says(_DECOYS) or bool(_PER_SECOND.search(self.text))

    @cached_property
    def is_other_quantity(self) -> bool:
        return self.is_decoy or (self.says(_VECTORS) and not (self.says(ROTATIONS) or self.says(FLIGHT)))

    @cached_property
    def is_set_point(self) -> bool:
        return self.says(_SET_POINTS) or self.says(DIFFERENCES)

    @cached_property
    def is_time(self) -> bool:
        found = self.words
        if self.unit or self.says(_NOT_TIMES) or ("t" in found and any(map(str.isdigit, found))):
            return False
        return self.says(_TIMES) or (len(found) == 1 and found[0] in TIME_UNIT_WORDS)

    @cached_property
    def is_counter(self) -> bool:
        return self.says(_COUNTERS) and (_COUNTERS | _IDENTITIES).issuperset(self.words)

    @cached_property
    def time_unit(self) -> str | None:
        return next((TIME_UNIT_WORDS[word] for word in reversed(self.words) if word in TIME_UNIT_WORDS), None)

    @cached_property
    def names_a_body(self) -> bool:
        """Whether its values tell bodies apart, as those of `sensor_id` do."""
        last = Label(self.text.rpartition(".")[2])
        if self.text.endswith(NUMBERED) or self.words in (("id",), ("name",), ("label",)):
            return True
        return last.words == ("frame", "id") or any(
            each.says(_BODIES) and (_BODIES | _IDENTITIES).issuperset(each.words) for each in (self, last)
        )


label = lru_cache(maxsize=16_384)(Label)


@dataclass
class Group:
    """Columns whose labels differ in one word only, the key."""

    words: Words
    keys: dict[int, str] = field(default_factory=dict)  # by column, in the table's order

    def says(self, some: Collection[str]) -> bool:
        return any(word in some for word in self.words)

    def sets_of(self, keys: Sequence[str]) -> list[Columns]:
        """List each run of columns that has every key once, the tightest first, in the keys' order."""
        entries = [(key, column) for column, key in self.keys.items() if key in keys]
        runs = (dict(entries[start : start + len(keys)]) for start in range(len(entries) - len(keys) + 1))
        found = [tuple(run[key] for key in keys) for run in runs if len(run) == len(keys)]
        return sorted(found, key=lambda columns: max(columns) - min(columns))

    def picked(self, keys: Sequence[str]) -> Columns:
        return next(iter(self.sets_of(keys)), ())


def groups_in(names: Sequence[str]) -> list[Group]:
    """Group the labels that differ in one word.

    Any word of a label may be its key, so that a column is in several groups.
    """
    groups: dict[Words, dict[int, str]] = defaultdict(dict)
    for column, name in enumerate(names):
        for rest, key in label(name).splits:
            groups[rest][column] = key
    return [Group(rest, keys) for rest, keys in groups.items() if len(set(keys.values())) >= 3]


def listed_keys(text: str, count: int) -> Words:
    """Return the components that a label lists, as `(x, y, z, w)` and `rpy` do, if there are `count`."""
    if count == 4 and (place := re.search(_SCALAR_PLACE, text)):
        return tuple("wxyz" if (place[1].lower() == "first") != bool(place[2]) else "xyzw")
    listed: list[str] = []
    for word in reversed(words(UNIT.sub(" ", text))):
        *before, key = label(word).words or ("",)
        if word in ORDERS or (word == "xyz" and listed):
            listed[:0] = ORDERS.get(word, word)
        elif key in _KEYS - {"angle"}:
            listed.insert(0, word if before else key)
        elif listed and word not in _FILLER | {"q", "and", "in"}:
            break
        if len(listed) >= count:
            break
    return tuple(listed) if len(listed) == count else ()


def listed_names(text: str, count: int) -> list[str]:
    """Return a name to each of the numbers under one label."""
    if count == 1:
        return [text]
    if sensors := _listed_sensors(text, count):
        return [f"{sensor} {axis}" for sensor in sensors for axis in "xyz"]
    if not (keys := listed_keys(text, count)):
        return [f"{text}[{place}]" for place in range(count)]
    listing = {*keys, *ORDERS, *LONE_SYNONYMS, "xyz"}
    rest = [word for word in words(UNIT.sub(" ", text)) if word not in listing]
    units = [f"({found[0]})" for found in UNIT.finditer(text)] + ["rate"] * bool(_PER_SECOND.search(text))
    return [" ".join([*rest, key, *units]) for key in keys]


def _listed_sensors(text: str, count: int) -> list[str]:
    """Return the sensors that a label such as `a/g` or `accel/gyro/mag` lists, if each has three numbers."""
    sensors = words(text)[-(count // 3) :] if count in (6, 9) and "/" in text else []
    return sensors if len(set(sensors) & _SENSORS) * 3 == count else []


def declarations_in(text: str) -> str:
    """Return the fields such as `"unit": "deg"`, which hold for every number, unless two of them clash."""
    found = sorted({declaration[0] for declaration in re.finditer(_DECLARATION, text)})
    return " ".join(found) if len({words(each)[0] for each in found}) == len(found) else ""
