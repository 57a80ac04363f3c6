// Shows the reader's earlier versions of each cell below it, so that none of their code is lost.

import { element } from "../../../element.js";
import { forgetVersion } from "./edits.js";

const REASONS = {
  corrected: "The book has changed this cell since you edited it. Your version was:",
  clash: "You changed this cell in two tabs at once. The other version was:",
  replaced: "Before that, your version was:",
  undone: "Undo removed this version:",
};
const DROPPED = "You edited a cell that is no longer in the book. Your version was:";
const DOUBLE_TAP = 600; // milliseconds

// The next version slides into the place of one that goes, so a second tap must do nothing.
let lastPress = -Infinity;
const once = (action) => () => {
  const isSecondTap = performance.now() - lastPress < DOUBLE_TAP;
  lastPress = performance.now();
  if (!isSecondTap) action();
};

function showVersion(parent, version, cell, page) {
  const box = element(parent, "div", { className: "earlier-edit" });
  element(box, "p", { textContent: cell ? REASONS[version.why] : DROPPED });
  element(box, "pre", { textContent: version.text });
  if (cell) element(box, "button", { textContent: "Use my version", onclick: once(() => cell.bringBack(version)) });
  const forget = () => {
    forgetVersion(version);
    page.showVersions();
  };
  element(box, "button", { textContent: "Forget it", onclick: once(forget) });
}

// `cell` is missing for the versions whose cells the book has dropped.
export function showVersions(place, versions, cell, page) {
  const listing = JSON.stringify(versions);
  if (place.dataset.listing === listing) return;
  place.dataset.listing = listing;
  place.replaceChildren();
  // What the reader has undone is no news to them, so it is folded away.
  const undone = versions.filter(({ why }) => why === "undone");
  for (const version of versions) if (!undone.includes(version)) showVersion(place, version, cell, page);
  if (!undone.length) return;
  const fold = element(place, "details", { className: "undone" });
  element(fold, "summary", { textContent: `Code that you have undone (${undone.length})` });
  for (const version of undone) showVersion(fold, version, cell, page);
}
