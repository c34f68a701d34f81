import doctest
import re

import pytest

from tests.docs.pages import PAGES
from tests.support import ROOT

NUMBER = re.compile(r"\d\.\d+")


class Roughly(doctest.OutputChecker):
    """A refit moves every chance a little, and should not have to touch the page."""

    def check_output(self, want, got, optionflags):
        wanted, found = ([float(number) for number in NUMBER.findall(text)] for text in (want, got))
        return NUMBER.sub("", want) == NUMBER.sub("", got) and found == pytest.approx(
            wanted, abs=0.08
        )


def test_the_worked_example_is_true():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    example = doctest.DocTestParser().get_doctest(page, {}, "architecture", None, 0)
    failed, tried = doctest.DocTestRunner(Roughly()).run(example)
    assert (failed, tried > 10) == (0, True)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_within_the_docs_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
