"""One spelling for what Unicode, LaTeX and programming languages each write their own way."""

import html
import re
import unicodedata

from rotviz.formats.spelling import DASHES, Rewrites, plain_text, rewrite

_SIGNS = str.maketrans(
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("×·⋅∗∙", "*")
    | dict.fromkeys("⎡⎢⎣⎛⎜⎝⟨", "[")
    | dict.fromkeys("⎤⎥⎦⎞⎟⎠⟩", "]")
    | dict.fromkeys("’‘′", "'")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("\v\f\x85\u2028\u2029", "\n")
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c\u0302", "")
    | {"÷": "/", "⁄": "/", "π": "pi", "∞": "inf", "│": "|", "ᵀ": "^T", "٫": ".", "\x00": " "}
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "φ": "phi", "θ": "theta", "ψ": "psi"}

_LAYOUT: Rewrites = (
    (r" {3,}", "  "),
    (r"[ \t]{200,}", "\t"),
    (r"\n(?:[ \t]*\n){2,}", "\n\n"),
)
_LATEX: Rewrites = (
    (r"\\\\(?:\[\w+\])?", ";"),
    (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle)\b|\$(?!\{)|\\[][()]", ""),
    (r"\\[hv]?phantom\{[^{}]*\}|\\hline|\\[,;:! ]|\\q?quad|~", " "),
    (r"\^ ?(?:\\circ|\{\\circ\})|\\(?:text)?degree\b", "°"),
    (r"\\(?:math[a-z]+|text[a-z]*|operatorname|boldsymbol|bm|hat|vec) ?\{([^{}]*)\}", r" \1"),
    (r"\\(?:hat|vec|bf)\b", " "),
    (r"\{([,.-])\}", r"\1"),
    (r"_\{(\w+)\}", r"_\1"),
    (r" ?\\(?:cdot|times) ?", "*"),
    (r"\\(sin|cos|tan) ?([\d.]+°?|\\[a-z]+\b(?!\{))", r"\1(\2)"),
    (r"\\sqrt ?(\d)", r"sqrt(\1)"),
    (r"\\[dt]?frac ?(\d)(\d)", r"(\1/\2)"),
    (r"\\(?:var)?(?=pi|phi|theta|psi|alpha|beta|gamma)", ""),
)
_LATEX_GROUPS: Rewrites = (
    (r"\\sqrt ?\{([^{}]*)\}", r"sqrt(\1)"),
    (r"\\[dt]?frac ?\{([^{}]*)\} ?\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
)
_LATEX_ARRAYS: Rewrites = (
    (r"\\(sin|cos|tan) ?", r"\1"),
    (r"(?<=\d)\*10\^\((-?\d+)\)", r"e\1"),
    (r"(?<!\w)\{([-+\d.e]+)\}", r"\1"),
    (r"\\begin\{(?:equation|align|gather)[a-z*]*\}|\\end\{(?:equation|align|gather)[a-z*]*\}", " "),
    (r"(?<=[\d)])\s*\[?\s*(?=\\begin)", " * "),
    (r"\\begin\{\w+\*?\}(?:\{[lcr| ]+\})?", "["),
    (r"\\end\{\w+\*?\}", "]"),
    (r"&(?!=)", ","),
    (r"\\(?:approx|simeq)", "="),
    (r"(?<=\d) (?=pi\b|sqrt\()", ""),
)
_ARGUMENT = r"\s*((?:[^(),=]|\([^(),]{0,60}\)){1,80})"
_SIX_DECIMALS = r"(-?\d+\.\d{6})"
# Unreal's rotator in Python and Blueprints, which list roll first, and as Python and the editor print it.
_ROTATORS: Rewrites = (
    (rf"\b(?:unreal\.|Make)Rotator\({_ARGUMENT},{_ARGUMENT},{_ARGUMENT}\)", r"FRotator(\2, \3, \1)"),
    (r"<Struct 'Rotator' \(\w+\) \{pitch: (\S+), yaw: (\S+), roll: (\S+)\}>", r"FRotator(\1, \2, \3)"),
    (rf"\(Pitch={_SIX_DECIMALS},Yaw={_SIX_DECIMALS},Roll={_SIX_DECIMALS}\)", r"FRotator(\1, \2, \3)"),
)
_CODE: Rewrites = (
    *_ROTATORS,
    (r"\\[rn](?=[\s\d\"'\[\\-]|$)", "\n"),
    (r"\b(?:np|numpy|jnp|torch|sp|sympy|[Mm]athf?|MathF|(?:THREE\.)?MathUtils)\.|\b(?:std|FMath)::", ""),
    (r"\bglm::(?=radians|degrees)", ""),
    (r"(?<=\d) ?m(rad|deg)\b(?![)\]]\"? ?[:=])", r"e-3 \1"),
    (r"(from_(?:euler|rotvec|quat)\(.{0,200}(?:degrees|scalar_first) ?= ?)1\b", r"\1True"),
    (r"\bvar (?=\w+ ?[:=])", ""),  # which is no variance
    (r"(?<=\d) ?cdeg\b", "e-2 deg"),
    (r"(-?[\d.]+°?) ?\(([XYZ])\)(?=,| and |[\s.]*$)", r"\2: \1"),
    (r"(?i)\* ?deg_?(?:2|to)_?rad\b(?!\()", "*pi/180"),
    (r"(?i)\b(?:deg(?:rees)?_?(?:2|to)_?rad(?:ians)?|to_?radians)\(", "radians("),
    (r"(?i)\b(?:rad(?:ians)?_?(?:2|to)_?deg(?:rees)?|to_?degrees)\(", "degrees("),
    (r"\b(?:M|EIGEN|CV)_PI_([24])\b", r"(pi/\1)"),
    (r"\b(?:M|EIGEN|CV)_PI\b", "pi"),
    (r"\b(?:M_)?SQRT1_2\b", "sqrt(0.5)"),
    (r"\b(?:float|double|u?int)\d*\(([^(),\[\]]{1,60})\)", r"\1"),
    (r"\btensor\(([-+.\de]{1,30})(?:,[^()]{1,80})?\)", r"\1"),
    (
        r"(?i)-?nan\(ind\)|\b1\.#(?:qnan|ind|inf)\d*|#(?:N/A|DIV/0!|VALUE!|NUM!|REF!)|\b(?:null|None|n/a)\b",
        "nan",
    ),
    (r"(?<![\d.])(1\.0+e[-+]\d+ \*) +(?=-?[\d.]+ +-?\d)", r"\1\n"),  # MATLAB's scale line, run into the next
    (r"(?<=\d)[dD](?=[-+]\d\d\b)", "e"),
    (r"\b([XYZABCWPR])(?=-?\d+\.\d|-\d)", r"\1 "),
)
_ANGLES: Rewrites = (
    (r"(?<![\w.=:-])(?<![=:] )([-+]?[\d.]+°) (?:of )?(roll|pitch|yaw)(?=[,.;\n]| and |$)", r"\2: \1"),
    (r"(?<![\d.])(\d+)° ?(\d+)' ?([\d.]+)(?:\"|'')", r"(\1+\2/60+\3/3600)°"),
    (r"(?<![\d.])(\d+)° ?([\d.]+)'", r"(\1+\2/60)°"),
)


def respell(text: str) -> str:
    text = plain_text(re.sub(r"\r\n?", "\n", text))
    if not text.isascii():
        text = _plain_characters(text)
    if "&" in text:
        text = re.sub(
            r"&#?\w+;", lambda entity: _plain_characters(plain_text(html.unescape(entity[0]))), text
        )
    text = rewrite(text, _LAYOUT)
    if re.search(r"\\(?:[A-Za-z]{2}|\\)", text):
        text = _without_latex(text)
    if re.search(r"[A-Za-z]", text):
        text = rewrite(text, _CODE)
    return rewrite(text, _ANGLES) if "°" in text else text


def _plain_characters(text: str) -> str:
    # Before normalising, which would run 10⁻³ and 1½ together into other numbers.
    text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^(\g<0>)", text)
    text = re.sub(r"(\d{0,9})([¼-¾⅐-⅞])", lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", text)
    text = unicodedata.normalize(
        "NFKC", unicodedata.normalize("NFKD", text.translate(_SIGNS)).translate(_SIGNS)
    )
    return re.sub("[αβγφθψ]", lambda letter: f" \\{_GREEK[letter[0]]}", text)


def _without_latex(text: str) -> str:
    text, nested = rewrite(text, _LATEX), ""
    while text != nested:
        text, nested = rewrite(text, _LATEX_GROUPS), text
    return rewrite(text, _LATEX_ARRAYS)
