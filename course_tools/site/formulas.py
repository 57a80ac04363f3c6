"""Formulas as MathML, which needs no script, in parts that can wrap on a phone."""

import importlib.util
import io
import re
from pathlib import Path
from xml.etree import ElementTree

from fontTools import subset

from ..common.mathml import as_mathml

LONG = 12  # symbols; a longer formula may not fit across a phone
_GAPS = ("1em", "2em")  # the widths of \quad and \qquad
_SIGNS = ("=", "≤", "≥", "≈", "+", "−", "±")  # a line may end after these
_WITH_SCRIPTS = ("msub", "msup", "msubsup")
_PRIMES = str.maketrans({"″": "′′", "‴": "′′′", "⁗": "′′′′"})
_ALIGNED = re.compile(r"\s*\\begin\{aligned\}(.*)\\end\{aligned\}\s*", re.S)

Part = list[ElementTree.Element]  # a stretch of a formula that stays on one line


def inline(latex: str, punctuation: str = "") -> str:
    """The punctuation that follows is tied to the formula's end, or it might start a line."""
    groups = _groups(latex, display=False)
    if punctuation:
        groups[-1][-1] = f'<span class="tied">{groups[-1][-1]}{punctuation}</span>'
    return "&emsp;".join("<wbr>".join(group) for group in groups)


def displayed(latex: str) -> str:
    """Aligned rows cannot wrap, so for a narrow screen they are also given one by one."""
    if aligned := _ALIGNED.fullmatch(latex):
        rows = "".join(_centred(row.replace("&", "")) for row in aligned[1].split(r"\\"))
        return (
            f'<span class="if-wide">{_centred(latex)}</span><span class="if-narrow">{rows}</span>'
        )
    return _centred(latex)


def _centred(latex: str) -> str:
    groups = "".join(f"<span>{'<wbr>'.join(group)}</span>" for group in _groups(latex, True))
    return f'<span class="formula">{groups}</span>'


def _groups(latex: str, display: bool) -> list[list[str]]:
    latex = re.sub(r"(\\[bB]ig)(?=\()", r"\1l", latex)  # so that a minus after it is a sign
    math = as_mathml(latex, display)
    _enlarge_primes(math)
    return [[_as_html(part, display) for part in group] for group in _cut_up(math)]


def _enlarge_primes(math: ElementTree.Element) -> None:
    """As a superscript a prime is a speck. So it stands beside its letter, in its own style."""
    for script in [*math.iter("msup"), *math.iter("msubsup")]:
        primes = "".join(script[-1].itertext()).translate(_PRIMES)
        if set(primes) != {"′"}:
            continue
        letter, *subscript, _ = script
        marks = ElementTree.Element("mtext", {"class": "primes"})
        marks.text = primes
        primed = ElementTree.Element("mrow")
        primed.extend([letter, marks])
        script[:] = [primed, *subscript]
        script.tag = "msub" if subscript else "mrow"


def _cut_up(math: ElementTree.Element) -> list[list[Part]]:
    """The formula in groups, which end at a gap, and each group in parts, which end at a sign."""
    if len("".join(math.itertext())) <= LONG:
        return [[list(math)]]
    groups: list[list[Part]] = [[[]]]
    open_brackets = 0
    for item in math:
        group = groups[-1]
        starts_a_part = not group[-1]  # a sign there has no left operand
        group[-1].append(item)
        symbol = item[0].text if item.tag in _WITH_SCRIPTS else item.text  # (1 - t)² ends in )²
        if symbol in ("(", "["):
            open_brackets += 1
        elif symbol in (")", "]"):
            open_brackets -= 1
        if open_brackets:
            continue
        if item.get("width") in _GAPS:
            group[-1].pop()  # the style sheet puts a gap between groups that share a line
            groups.append([[]])
        elif item.tag == "mo" and item.text in _SIGNS and not starts_a_part:
            item.set("form", "infix")  # or it would lose its spaces at the end of a part
            group.append([])
    return groups


def _as_html(part: Part, display: bool) -> str:
    math = ElementTree.Element("math", displaystyle=str(display).lower())
    math.extend(part)
    return ElementTree.tostring(math, "unicode", method="html").translate(_PRIMES)


def math_font(characters: str) -> bytes:
    """Many devices have no font for mathematics. This is STIX Two Math, cut down to these."""
    package = importlib.util.find_spec("ziamath")
    assert package and package.origin
    options = subset.Options(layout_features=["ssty", "dtls", "flac", "kern"], flavor="woff")
    options.name_IDs = ["*"]  # its copyright and licence
    font = subset.load_font(Path(package.origin).parent / "fonts/STIXTwoMath-Regular.ttf", options)
    italics = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), ord("ℎ"), ord("√")]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=[*italics, *map(ord, set(characters))])
    cutter.subset(font)
    file = io.BytesIO()
    subset.save_font(font, file, options)
    return file.getvalue()
