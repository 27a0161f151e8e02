"""A turn, the turns before it and their product, as matrices and as quaternions."""

from rotviz.core.rotation import Rotation
from rotviz.model.algebra.formula import Formula, quaternion_product, symbol
from rotviz.model.algebra.worksheet import Equation, Worksheet
from rotviz.model.notation import Notation
from rotviz.model.panels import NUMBERS, PanelName
from rotviz.model.state import State
from rotviz.workspaces.compose.model.chain import Chain, Turns, letter, list_waypoints, product_text
from rotviz.workspaces.compose.model.plays import ChainPlay, ObjectOrFrame
from rotviz.workspaces.compose.model.state import ComposeView

_NUMBERS = (*NUMBERS[PanelName.MATRIX], *NUMBERS[PanelName.QUAT])


def find_written_turns(state: State) -> Chain:
    """Return the turns to multiply out: those that the animation has come to, or else the whole list."""
    playback = state.playback
    if state.view[ComposeView].writing is None or (
        playback and isinstance(playback.animation, ObjectOrFrame)
    ):
        return ()
    if playback and isinstance(playback.animation, ChainPlay):
        return playback.animation.turns_begun(playback.time)
    return state[Turns].chain


def sheet_from_state(state: State) -> Worksheet:
    turns, play = find_written_turns(state), state.playback and state.playback.animation
    if turns and isinstance(play, ChainPlay) and play.compares_orders:
        sheet = write_both_orders(play.lanes[0].chain, len(turns), state.notation)
    else:
        sheet = write_product(turns, state.notation)
    if writing := state.view[ComposeView].writing:
        sheet.chosen_step = writing.value
    sheet.follow_covers(state)
    return sheet


def write_product(chain: Chain, notation: Notation) -> Worksheet:
    """Multiply the last turn by the product of those before it, on the side that its axes call for."""
    sheet = Worksheet(notation, f"The product {product_text(chain)}", numbers=_NUMBERS, height=6)
    if not chain:
        sheet.step(
            "No turns", "Add a turn.", [_write_matrix("I", Rotation.identity(), notation, is_result=True)]
        )
        return sheet
    last, name, whole = chain[-1], letter(len(chain) - 1), list_waypoints(chain)[-1]
    factors = [(product_text(chain[:-1]), list_waypoints(chain)[-2]), (name, last.after(Rotation.identity()))]
    factors = factors if last.about_body else factors[::-1]
    axes, side = ("the body's", "right") if last.about_body else ("the world's", "left")
    caption = f"{name} turns about {axes} axes, so it multiplies from the {side}."

    shown = [*factors, (product_text(chain), whole)]
    if notation.transposed:
        shown[:2], sheet.stated = factors[::-1], "transposed, so reversed"
    matrices = [_write_matrix(*each, notation, is_result=each is shown[-1]) for each in shown]
    sheet.step("Matrices", caption, *([matrix] for matrix in matrices))

    left, right = (_name_quaternion(text) for text, _ in factors)
    given = [
        sheet.quaternion(each, rotation.as_quat(order="wxyz", canonical=False))
        for each, (_, rotation) in zip((left, right), factors, strict=True)
    ]
    both = [
        sheet.quaternion(quaternion_product(left, right), stressed=True),
        sheet.quaternion(quaternion_product(right, left)),
    ]
    sheet.step("Quaternions", f"{caption} The last line swaps the two.", given, both)
    return sheet


def write_both_orders(chain: Chain, count: int, notation: Notation) -> Worksheet:
    """Write the products of the first `count` turns, with the list read forwards and backwards."""
    orders = range(len(chain))[:count], range(len(chain))[::-1][:count]
    products = [
        (product_text(chain, order), list_waypoints(tuple(chain[index] for index in order))[-1])
        for order in orders
    ]
    sheet = Worksheet(notation, "Both orders", numbers=_NUMBERS, height=6)
    caption = f"The left body turns to {products[0][0]}, and the right one to {products[1][0]}."
    sheet.step("Matrices", caption, *([_write_matrix(*each, notation, is_result=False)] for each in products))
    quaternions = [
        sheet.quaternion(_name_quaternion(text), rotation.as_quat(order="wxyz", canonical=False))
        for text, rotation in products
    ]
    sheet.step("Quaternions", caption, quaternions)
    return sheet


def _name_quaternion(text: str) -> Formula:
    return symbol(f"q[{text}]", rf"q_{{{text.replace('·', ' ')}}}")


def _write_matrix(text: str, rotation: Rotation, notation: Notation, *, is_result: bool) -> Equation:
    matrix, latex = rotation.as_matrix(), text.replace("·", " ")
    if notation.transposed:
        matrix, (start, end) = matrix.T, "()" if len(text) > 1 else ("", "")
        text, latex = f"{start}{text}{end}ᵀ", rf"{start}{latex}{end}^{{\mathsf{{T}}}}"
    return Equation(symbol(text, latex), None, matrix, is_result)
