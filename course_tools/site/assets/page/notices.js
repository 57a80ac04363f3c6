// What the reader should know about an output: which of their changes went into it.

import { element } from "../../../element.js";

const SMALL_INTEGERS =
  "In a browser, NumPy's integers have 32 bits, so they overflow without warning beyond about 2.1 billion. Use floats for large numbers.";

// By the functions that it defines in the book, or else by its section.
function nameOf(cell) {
  const functions = [...cell.original.matchAll(/^def (\w+)/gm)].map((found) => found[1]);
  if (functions.length) return functions.join(", ");
  const isAbove = (heading) => heading.compareDocumentPosition(cell.node) & Node.DOCUMENT_POSITION_FOLLOWING;
  const heading = [...document.querySelectorAll("main :is(h1, h2)")].findLast(isAbove);
  return `a cell in “${heading.textContent}”`;
}

function linkTo(parent, cell) {
  cell.node.id ||= `cell-${cell.id}`;
  element(parent, "a", { href: `#${cell.node.id}`, textContent: nameOf(cell) });
}

function noticeOfChanges(words, cells) {
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: `${words} ` });
  cells.forEach((cell, k) => {
    if (k) notice.append(k === cells.length - 1 ? " and " : "; ");
    linkTo(notice, cell);
  });
  notice.append(".");
  return notice;
}

// `changed` has the cells above that the reader had edited, and `errors` those that failed, by number.
export function noticesFor({ changed, errors, isFirstOwnRun }, cells) {
  const notices = changed.length ? [noticeOfChanges("This was run with your changes to", changed)] : [];
  const [first] = Object.entries(errors);
  if (first) notices.push(noticeOfChanges(`This may be affected by an error above (${first[1]}), in`, [cells[first[0]]]));
  if (isFirstOwnRun) notices.push(Object.assign(document.createElement("p"), { className: "tip", textContent: SMALL_INTEGERS }));
  return notices;
}

export function noticeOfStop(changed) {
  return changed.length ? [noticeOfChanges("The cells above are run first, so look for an endless loop in your changes to", changed)] : [];
}
