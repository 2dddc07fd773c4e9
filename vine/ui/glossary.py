"""Tooltips, from the Markdown files in `assets/glossary`. Each `## heading` there is a term."""

from functools import cache

from vine.resources import ASSETS


def tip(*terms: str) -> str:
    """Give the explanation of one or more terms, in any letter case, for a widget's `help`."""
    entries = (_glossary()[term.casefold()] for term in terms)
    return "\n\n".join(f"**{term}.** {text}" for term, text in entries)


def entries() -> list[tuple[str, str]]:
    """Give every term with its explanation."""
    files = sorted((ASSETS / "glossary").glob("*.md"))
    texts = ("\n" + file.read_text(encoding="utf-8") for file in files)
    sections = (section.partition("\n") for text in texts for section in text.split("\n## ")[1:])
    return [(term.strip(), text.strip()) for term, _, text in sections]


@cache
def _glossary() -> dict[str, tuple[str, str]]:
    return {term.casefold(): (term, text) for term, text in entries()}
