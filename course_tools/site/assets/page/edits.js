// The reader's edits, in this browser's storage. An edit belongs to the text that it was made in,
// so after a correction the book's new text shows, and the edit is offered beside it.

import { element } from "../../../element.js";

const EDITS = `course-book ${location.pathname.replace(/(index)?(\.html)?$/, "")} `;
const keyOfEdit = (id, original) => EDITS + JSON.stringify([id, original]);

// Gives false if the browser would not store it.
export function storeEdit(id, original, text) {
  try {
    if (text === original) localStorage.removeItem(keyOfEdit(id, original));
    else localStorage.setItem(keyOfEdit(id, original), text);
    return true;
  } catch {
    return false;
  }
}

export function storedEdits() {
  try {
    const entries = Object.entries(localStorage).filter(([key]) => key.startsWith(EDITS));
    return entries.map(([key, text]) => {
      const [id, original] = JSON.parse(key.slice(EDITS.length));
      return { id, original, text };
    });
  } catch {
    return [];
  }
}

// `cell` is the corrected one, or missing if the book has dropped it.
export function offerEarlierEdit({ id, original, text }, cell) {
  const box = element(cell?.node ?? document.querySelector("main"), "div", { className: "earlier-edit" });
  const news = cell ? "The book has changed this cell since you edited it." : "You edited a cell that is no longer in the book.";
  element(box, "p", { textContent: `${news} Your version was:` });
  element(box, "pre", { textContent: text });
  const forget = () => {
    storeEdit(id, original, original);
    box.remove();
  };
  const use = () => {
    const newer = cell.isEdited ? cell.text : null;
    cell.setText(text);
    forget();
    if (newer === null || newer === text) return;
    // The two edits change places, so that neither is lost.
    storeEdit(id, original, newer);
    offerEarlierEdit({ id, original, text: newer }, cell);
  };
  if (cell) element(box, "button", { textContent: "Use my version", onclick: use });
  element(box, "button", { textContent: "Forget it", onclick: forget });
}
