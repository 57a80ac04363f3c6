"""Telling a notebook that was only run from one that someone has typed in."""

import hashlib
import json

# Release 0.1's chapters carry no stamp.
UNSTAMPED = {
    "3a52945ce1bbc7bc632e6e556562e3e23d069c42d81c8ad43641ea8e5f6277f4",
    "9cec0e4c2ddc5ec840571c2ea19edb11810f155596b8a9531161cf046bbee875",
    "81f5cdff696b431274fb510e4f56f8e3a9031f661b7f7a5344bcd3480e296d84",
    "df8a169b1eae9c56971500f9593f9b75d6a22a59186becf5121d140c3478a312",
    "44f16d08da6d6537838d0a1eaeaf41bb581754a671f22edb57491da9f1905c1b",
    "e41415ef1557f978771d9103d7965aa712688eeca9edcdf70b1122096a21eb87",
    "16f5fbc31f95f0b575313c1a9af3ae54770629cb40f3f5d52b3e00487153fad0",
}


def fingerprint(content: bytes) -> str | None:
    """A hash of the text in the cells, or None if this is no notebook."""
    try:
        cells = json.loads(content)["cells"]
        return fingerprint_of_texts(["".join(cell["source"]) for cell in cells])
    except (ValueError, KeyError, TypeError):
        return None


def fingerprint_of_texts(texts: list[str]) -> str:
    joined = "\0".join(text for text in texts if text.strip())  # an empty cell is no work
    return hashlib.sha256(joined.encode(errors="replace")).hexdigest()


def stamped(content: bytes) -> bytes:
    """The notebook with its own fingerprint in its metadata, laid out as Jupyter saves it."""
    notebook = json.loads(content)
    notebook["metadata"]["course_lib"] = {"blank": fingerprint(content)}
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def stamp(content: bytes) -> str | None:
    """The fingerprint that the notebook had when it was handed out."""
    try:
        return json.loads(content)["metadata"]["course_lib"]["blank"]
    except (ValueError, KeyError, TypeError):
        return None


def holds_work(content: bytes) -> bool:
    found = fingerprint(content)
    return found is None or found != stamp(content) and found not in UNSTAMPED
