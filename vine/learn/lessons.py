"""The lessons' texts, from the Markdown files in `assets/lessons`.

A file is named like `03-tails.md`, by its place in the course and the word in its address. After
the title and the idea come the sections "Try this", "Question", "Go on" and "Terms". The question
ends in a task list: the ticked answer is right, and the quotation under each one says why.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from vine.resources import ASSETS

_ANSWER = re.compile(r"^- \[([ x])\] (.+)\n((?:  > .+\n?)+)", re.MULTILINE)


@dataclass(frozen=True)
class Answer:
    """One answer on offer, and why it is right or wrong."""

    text: str
    is_right: bool
    reason: str


@dataclass(frozen=True)
class Lesson:
    """A lesson's parts, as Markdown. `terms` are entries of the glossary."""

    number: int
    slug: str
    title: str
    idea: str
    try_this: str
    question: str
    answers: tuple[Answer, ...]
    go_on: str
    terms: tuple[str, ...]


@cache
def course() -> dict[str, Lesson]:
    """Give the lessons in order, by the word in their address."""
    lessons = map(_read, sorted((ASSETS / "lessons").glob("*.md")))
    return {lesson.slug: lesson for lesson in lessons}


def _read(file: Path) -> Lesson:
    number, _, slug = file.stem.partition("-")
    parts = (part.partition("\n") for part in file.read_text(encoding="utf-8").split("\n## "))
    (title, idea), *rest = ((heading, text.strip()) for heading, _, text in parts)
    sections = dict(rest)
    return Lesson(
        int(number),
        slug,
        title.removeprefix("# "),
        idea,
        sections["Try this"],
        _ANSWER.sub("", sections["Question"]).strip(),
        tuple(
            Answer(text, tick == "x", " ".join(reason.replace("  > ", "").split()))
            for tick, text, reason in _ANSWER.findall(sections["Question"])
        ),
        sections["Go on"],
        tuple(sections["Terms"].split(", ")),
    )
