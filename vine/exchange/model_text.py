"""A vine from text: pyvinecopulib's JSON, or an RVineMatrix as R writes it. Nothing is run."""

import math
import re

import numpy as np

from vine.arrays import Floats
from vine.errors import InputError
from vine.exchange.vinecopula import from_vinecopula
from vine.exchange.vinecopulib import from_pyvinecopulib
from vine.models.vine import Vine

MAX_TEXT_MEGABYTES = 30
_STRING = r'"(?:[^"\\]|\\.)*+"'
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
# Outside a UTF-8 locale, R writes a sign as <U+00D6>, or as its bytes in octal or hexadecimal.
_ESCAPE = re.compile(
    r"(?P<point>\\[uU]\{[0-9a-fA-F]{1,6}\}|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}|<U\+[0-9A-F]{4,8}>)"
    r"|(?P<bytes>(?:\\[0-3][0-7]{2}|\\x[0-9a-fA-F]{2})++)"
    r"|\\(?P<sign>.)"
)
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_NEITHER = (
    "This is neither the JSON of a pyvinecopulib Vinecop nor an RVineMatrix with its Matrix, "
    "family and par, as R's dput() writes it."
)


def read_model(text: str) -> Vine:
    """Read a Vinecop's JSON, the output of R's `dput`, or a script that Vinelab wrote for R."""
    if len(text) > MAX_TEXT_MEGABYTES * 1024 * 1024:
        raise InputError(f"A model's text can be at most {MAX_TEXT_MEGABYTES} MB long.")
    if text.lstrip().startswith("{"):
        return from_pyvinecopulib(text)
    # A variable's name could look like an argument.
    code = re.sub(f"{_STRING}|#.*", lambda found: " " * len(found[0]), text)
    matrix, family, par, par2 = (_matrix(code, key) for key in ("Matrix", "family", "par", "par2"))
    if matrix is None or family is None or par is None:
        raise InputError(_NEITHER)
    if (count := len(re.findall(r"\bMaxMat\s*+=", code))) > 1:
        raise InputError(f"This text holds {count} vines, so write the one that you want alone.")
    return from_vinecopula(matrix, family, par, par2, _names(text, code))


def _matrix(code: str, key: str) -> Floats | None:
    found = re.search(
        rf"(?<![\w.]){key}\s*+(?:=|<-)\s*+(?:structure|matrix)\(\s*+c\(([^()]*+)\)([^()]*+)", code
    )
    if found is None:
        return None
    words = [word.strip().removesuffix("L") for word in found[1].split(",")]
    if wrong := [word for word in words if not re.fullmatch(_NUMBER, word, re.ASCII)]:
        raise InputError(f"{key} must hold plain numbers, not {wrong[0][:40] or 'an empty place'}.")
    size = math.isqrt(len(words))
    if size**2 != len(words):
        raise InputError(f"{key} must be square, but it has {len(words)} entries.")
    rows = np.array(words, dtype=float).reshape(size, size)
    return rows if re.search(r"byrow\s*=\s*T", found[2]) else rows.T


def _names(text: str, code: str) -> list[str] | None:
    found = re.search(r"(?<![\w.])names\s*+(?:=|<-)\s*+c\([\s,]*+\)", code)
    if found is None:
        return None
    strings = re.findall(_STRING, text[found.start() : found.end()])
    return [_ESCAPE.sub(_unescaped, string[1:-1]) for string in strings]


def _unescaped(escape: re.Match[str]) -> str:
    if sign := escape["sign"]:
        return _CONTROLS.get(sign, sign)
    if escape["bytes"]:
        codes = escape["bytes"].split("\\")[1:]
        raw = bytes(int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in codes)
        return raw.decode(errors="replace")
    point = int(escape["point"].strip("\\uU{}<+>"), 16)
    return chr(point) if point < 0x110000 and not 0xD800 <= point < 0xE000 else "\ufffd"
