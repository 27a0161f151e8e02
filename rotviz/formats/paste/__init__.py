"""Reads a rotation from whatever a program printed.

The text is brought to one spelling (`spelling`, `noise`, `tables`, `algebra`), cut into numbers (`scanner`)
and gathered into labelled runs (`runs`, `arithmetic`). The interpreter reads what labels name
(`labelled`), and rules propose findings for code, algebra and bare numbers (`calls`, `turns`, `shapes`).
`choice` takes the best supported. `pipeline` runs these steps in order.

`products` splits a product into texts that are read one by one.
A mount's own spellings (`board_settings`, `axes`) and engines' `scripts` are tried first, and an
accelerometer's `tilt` last. `engine_prints` puts what an engine printed on that engine's axes.
"""

from rotviz.formats.forms import Form
from rotviz.formats.limits import check_pasted_text
from rotviz.formats.paste.values import read_plain
from rotviz.formats.reading import Reading


def read(text: str, form: Form | None = None) -> Reading:
    """Read one rotation. Raises `AmbiguousError` where its form is open, and else `NotARotationError`.

    A `form` settles what the text leaves open. It never overrules a label or a unit in the text.
    """
    check_pasted_text(text)
    if form and (reading := read_plain(text, form)):
        return reading
    # Imported here so that a script converting plain numbers does not wait for the rules to load.
    from rotviz.formats.paste.pipeline import read_anything

    return read_anything(text, form)
