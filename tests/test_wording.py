import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from vine.wording import latex_text, markdown_text, number, percent, shortened

SIGNS = "\\`*_[]()<>#|~$:&!-+=.@/ a1"


@given(st.text(SIGNS, min_size=1, max_size=12).filter(str.strip))
@pytest.mark.parametrize("start", ["", "1. ", "- ", "# ", "    ", "--", "![x](y)", "&amp;"])
def test_escaped_markdown_is_one_paragraph_of_the_same_text(start, text):
    blocks = MarkdownIt().enable(["strikethrough", "table"]).parse(markdown_text(start + text))
    assert [block.type for block in blocks] == ["paragraph_open", "inline", "paragraph_close"]
    (shown,) = blocks[1].children
    assert shown.content.replace("\u2060", "") == (start + text).strip()


@pytest.mark.parametrize("text", [":smile:", "www.a.com", "http://a.com", "a@b.com", "a -> b"])
def test_what_markdown_finds_in_plain_text_is_broken_up(text):
    assert text not in markdown_text(text).replace("\\", "")


def test_latex_signs_are_escaped_once():
    assert latex_text("\\{$^") == r"\text{\textbackslash{}\{\$\textasciicircum{}}"


def test_extreme_numbers():
    assert number(-math.inf) == "−∞"
    assert [percent(value) for value in (0, 1, 10, math.nan)] == ["0%", "100%", "1,000%", "–"]


@given(st.text("ab …é", max_size=60), st.integers(1, 30))
def test_a_shortened_name_fits(text, most):
    assert len(shortened(text, most)) == min(len(text), most)
