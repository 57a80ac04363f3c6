"""Building XML as a tree, so that text is always escaped."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Append new nested elements, as in "name/text". The innermost gets the text and attributes."""
    element = parent
    for tag in path.split("/"):
        element = ElementTree.SubElement(element, tag)
    element.text = text
    element.attrib.update(attributes)
    return element


def as_bytes(root: Element) -> bytes:
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
