"""A page's HTML, fitted to print.html, where all the chapters stand together and nothing runs."""

import re

PRINT = "print.html"
_ANSWERS = ("Answer", "Hint", "Result", "Worked solution")  # other folds are a part of the text
_LINK_TO_A_PAGE = re.compile(r'href="((?:index|\d\d_[^"#/]*)\.html)?(?:#([^"]*))?"')
_ONLY_ON_A_SCREEN = re.compile(r' data-(cell|explorer|change)="[^"]*"|<source [^>]*>')


def name_of(file: str) -> str:
    """The id of a page's part of print.html."""
    return "page-" + re.sub(r"\W", "_", file.removesuffix(".html"))


def for_print(file: str, html: str) -> str:
    """Every chapter has an exercise 1, so each id gets its page's name in front."""

    def within_the_book(link: re.Match[str]) -> str:
        page, place = link.groups()
        return f'href="#{name_of(page or file)}{"-" + place if place else ""}"'

    def unfolded(fold: re.Match[str]) -> str:
        kind = ' class="answer"' if fold[2].startswith(_ANSWERS) else ""
        return f"<details open{kind}>{fold[1]}"

    html = _ONLY_ON_A_SCREEN.sub("", html)
    html = re.sub(r'(<\w[^<>]* id=")', rf"\g<1>{name_of(file)}-", html)
    html = _LINK_TO_A_PAGE.sub(within_the_book, html)
    return re.sub(r"<details>(\s*<summary>(.*?)</summary>)", unfolded, html)
