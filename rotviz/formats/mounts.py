"""A mount, which is how a sensor is turned on a body, as the setting that tells another program of it."""

from dataclasses import dataclass

from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import FORMS
from rotviz.formats.reading import Reading
from rotviz.formats.snippets import fill_template, is_for_mounts, languages, system_for
from rotviz.formats.systems import world_of_reading
from rotviz.formats.worlds import World

_DECIMALS = 6  # as many as the floats of an autopilot or a microcontroller hold


@dataclass(frozen=True)
class Setting:
    title: str
    text: str  # to type or paste, on one line or several
    note: str


def mount_settings(mount: Rotation, world: World) -> list[Setting]:
    """Spell a mount for PX4, ArduPilot, URDF, tf and firmware, each on its own axes.

    `v_body = mount · v_sensor`, with both on the body axes of `world`. Firmware stays on those axes.
    """
    settings = []
    for language in filter(is_for_mounts, languages()):
        system = system_for(language)
        matrix = _relabel(mount, world, system.world if system else world).as_matrix()
        code, note = fill_template(language, FORMS["matrix"], matrix.ravel(), _DECIMALS)
        if system:
            note += f" It takes the body's x, y, z in the data to point {', '.join(world.body_words)}."
        settings.append(Setting(languages()[language]["title"], code, note))
    return settings


def mount_on_axes(reading: Reading, world: World) -> Rotation:
    """Return the mount that a text gives, on the body axes of `world`. One that names no axes is on those."""
    source = world_of_reading(reading) or world
    if not reading.is_by_directions:
        return _relabel(reading.rotation, source, world)
    if world.is_left_handed:
        raise NotARotationError("reflection", f"The axes in the text are right-handed, unlike {world.title}.")
    return Rotation.from_matrix(world.basis.T @ source.basis @ reading.rotation.as_matrix())


def _relabel(mount: Rotation, source: World, target: World) -> Rotation:
    """Return the same mount, with body and sensor both taken from one world's axes to another's."""
    change = target.basis.T @ source.basis
    return Rotation.from_matrix(change @ mount.as_matrix() @ change.T)
