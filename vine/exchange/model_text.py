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
_ESCAPE = re.compile(r"\\(?:[uU]\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.))")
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
    if escape[4] is not None:
        return {"n": "\n", "t": "\t"}.get(escape[4], escape[4])
    point = int(escape[1] or escape[2] or escape[3], 16)
    return chr(point) if point < 0x110000 and not 0xD800 <= point < 0xE000 else "\ufffd"
