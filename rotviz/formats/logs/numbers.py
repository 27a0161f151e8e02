"""A track's numbers in any form, for plots and exports alike. Its own are kept wherever they can be."""

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.curves import filter_euler, measure_from_lock
from rotviz.core.euler import Convention
from rotviz.formats.forms import Form, Kind
from rotviz.formats.logs.track import Track
from rotviz.formats.relisting import is_relative, relist

NO_LEAD = np.empty((0, 3))
_OFF_LOCK_DEGREES = 1e-6


def list_numbers(track: Track, form: Form) -> Floats:
    """Return a row for each sample."""
    if form.kind not in (Kind.QUAT, Kind.MATRIX) and is_relative(track.form, form):
        return relist(track.values, track.form, form)
    return form.write_signed(track.rotations)


def filter_block(
    angles: Floats, lead: Floats, convention: Convention, *, degrees: bool
) -> tuple[Floats, Floats]:
    """Rid a block of Euler angles of wraps and flips, going on from `lead`. Also return the next lead."""
    curves = filter_euler(np.vstack([lead, angles]), convention, degrees=degrees)
    # A sample at the lock says nothing about the branch.
    least = _OFF_LOCK_DEGREES if degrees else np.radians(_OFF_LOCK_DEGREES)
    telling = curves[measure_from_lock(curves, convention, degrees=degrees) > least]
    return curves[len(lead) :], (telling if len(telling) else curves)[-1:].copy()
