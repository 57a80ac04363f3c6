"""Setting off a chapter's theorems, hand examples, predictions and exercises, in its Markdown."""

import re

from .addresses import anchor

_TO_THE_END_OF_ITS_ANSWER = r".*?</details>"
_WITH_ITS_FORMULA = r"[^\n]*(?:\n\n\$\$.*?\$\$)?"
_TO_THE_NEXT_TOPIC = r".*?(?=\n\n(?:\*\*|#|<div class=.callout)|\Z)"
# For each kind, the bold words that begin it, and how far it goes.
KINDS = {
    "exercise": (r"Exercise \d+", r".*"),
    "predict": (r"Predict", _TO_THE_END_OF_ITS_ANSWER),
    "change": (r"Now change this", _TO_THE_END_OF_ITS_ANSWER),
    "theorem": (r"Theorem \d|Lemma", _WITH_ITS_FORMULA),
    "by-hand": (r"By hand", _TO_THE_NEXT_TOPIC),
}


def with_callouts(markdown: str) -> str:
    for kind, (words, extent) in KINDS.items():
        for found in reversed(list(re.finditer(rf"^\*\*({words}){extent}", markdown, re.M | re.S))):
            target = f' id="{anchor(found[1])}"' if kind in ("exercise", "theorem") else ""
            box = f'<div class="callout {kind}"{target}>\n\n{found[0]}\n\n</div>'
            markdown = markdown[: found.start()] + box + markdown[found.end() :]
    return markdown
