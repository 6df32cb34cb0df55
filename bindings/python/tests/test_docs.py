"""Every Python example in the docs runs, and prints what is shown."""

import doctest
import re
from pathlib import Path

import pytest

import rankdrop

CHECKOUT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/plots.md", "docs/families.md", "docs/components.md"]
)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", (CHECKOUT / page).read_text()))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 and failed == 0


def test_docstring():
    assert doctest.testmod(rankdrop) == (0, 2)
