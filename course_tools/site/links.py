"""The links on the site's pages that lead nowhere."""

from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit


class _Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.addresses: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.ids.add(value)
            elif name in ("href", "src") and value:
                self.addresses.append(value)


def dead_links(folder: Path) -> list[tuple[str, str]]:
    """Each with the page that it is on. Other sites are not asked."""
    pages = {path.name: _Page(path) for path in sorted(folder.glob("*.html"))}

    def leads_somewhere(address: str, own_page: str) -> bool:
        parts = urlsplit(address)
        if parts.scheme or parts.netloc:
            return True
        file = unquote(parts.path) or own_page
        if notebooks := parse_qs(parts.query).get("path"):
            file = f"lab/files/{notebooks[0]}"
        if file in pages and parts.fragment:
            return unquote(parts.fragment) in pages[file].ids
        return (folder / file).is_file()

    return [
        (name, address)
        for name, page in pages.items()
        for address in dict.fromkeys(page.addresses)
        if not leads_somewhere(address, name)
    ]
