"""Text and symbols as LaTeX that pdflatex takes with no font or input package."""

import unicodedata

from majorant.report.layout import Label

_TEXT = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "-": "{-}",
    "[": "{[}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    "€": r"\texteuro{}",
    "£": r"\pounds{}",
}
_MATH = {
    "−": "-",
    "×": r"\times",
    "±": r"\pm",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "∼": r"\sim",
    "∞": r"\infty",
    "√": r"\surd",
    "∫": r"\int",
    "∑": r"\Sigma",
    "∈": r"\in",
    "→": r"\to",
    "′": "'",
    "·": r"\cdot",
    **{sub: f"_{{{plain}}}" for sub, plain in zip("₀₁₂₃₄₅₆₇₈₉ₙₚₜᵢ", "0123456789npti")},
    **{sup: f"^{{{plain}}}" for sup, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿˣᵗ", "0123456789nxt")},
    "𝔻": r"\mathbb{D}",
    "½": r"\tfrac12",
    "µ": r"\mu",
    "°": r"^\circ",
    "%": r"\%",
}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rvc"))


def _symbol(character: str) -> str | None:
    if character in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
        name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
        return "\\" + (name.capitalize() if character.isupper() else name.lower())
    return _MATH.get(character)


def _clusters(text: str) -> list[tuple[str, str]]:
    """Return each character, with the accents on it."""
    found: list[tuple[str, str]] = []
    # Unicode would split ≠ into = and a stroke, so it is hidden meanwhile.
    for character in unicodedata.normalize("NFD", text.replace("≠", "\0")):
        if unicodedata.combining(character) and found:
            base, accents = found.pop()
            found.append((base, accents + character))
        else:
            found.append((character.replace("\0", "≠"), ""))
    return found


def _code_point(characters: str) -> str:
    """Return the Unicode numbers of characters that the fonts lack, so that none vanishes."""
    return "".join(f"{{[}}U+{ord(each):04X}]" for each in unicodedata.normalize("NFC", characters))


def _escaped(base: str, accents: str) -> str:
    if accents:
        if base.isascii() and base.isalpha() and accents in _ACCENTS:
            return f"\\{_ACCENTS[accents]}{{{base}}}"
        return _code_point(base + accents)
    if base in _TEXT:
        return _TEXT[base]
    if base.isascii() and base.isprintable():
        return base
    if base.isspace():
        return " "
    if symbol := _symbol(base):
        return f"${{}}{symbol}$"
    return _code_point(base)


def escape(text: str) -> str:
    """Return LaTeX that shows a text as it is, on one line."""
    return "".join(_escaped(base, accents) for base, accents in _clusters(text.replace("\n", " ")))


def mathematics(text: str) -> str:
    """Return the LaTeX of a symbol of about.yaml. It may use _ and ^, and an accent is a hat."""
    pieces = []
    for base, accents in _clusters(text):
        plain = base if base.isascii() and base not in "\\#&" else rf"\text{{{escape(base)}}}"
        symbol = _symbol(base)
        piece = f"{symbol} " if symbol else plain
        pieces.append(rf"\hat{{{piece}}}" if accents else piece)
    return f"${''.join(pieces)}$"


def label(pieces: Label) -> str:
    return "".join(mathematics(text) if is_math else escape(text) for text, is_math in pieces)
