"""The quick route for scripts: just the form's numbers, with spaces between them."""

import re

from rotviz.formats.forms import Form
from rotviz.formats.paste.number import Number, step_of
from rotviz.formats.paste.values import reading_of
from rotviz.formats.reading import Reading
from rotviz.formats.spelling import LITERAL


def plain_reading(text: str, form: Form) -> Reading | None:
    words = text.strip().split(" ")
    if len(words) != len(form.listing) or not all(re.fullmatch(f"-?{LITERAL}", word) for word in words):
        return None
    numbers = tuple(Number(word, 0, float(word), step=step_of(word)) for word in words)
    return reading_of(form, numbers) if all(abs(number.value) < 1e300 for number in numbers) else None
