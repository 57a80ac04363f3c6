// The reader's code in this browser's storage, which all of their tabs share.
//
// An edit belongs to the text that it was made in, so after a correction the book's new text shows.
// A version is code that has left its editor, and that is kept until the reader forgets it.

const PAGE = location.pathname.replace(/(index)?(\.html)?$/, "");
const EDITS = `course-book ${PAGE} `;
const VERSIONS = `course-book-versions ${PAGE} `;
const keyOfEdit = ({ id, original }) => EDITS + JSON.stringify([id, original]);

// Gives false if the browser would not store it. A value of null removes the entry.
function write(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

// Each is [key, the two things that the key names, value].
function entriesUnder(prefix) {
  try {
    const entries = Object.entries(localStorage).filter(([key]) => key.startsWith(prefix));
    return entries.map(([key, value]) => [key, JSON.parse(key.slice(prefix.length)), value]);
  } catch {
    return [];
  }
}

export function storedText(cell) {
  try {
    return localStorage.getItem(keyOfEdit(cell)) ?? cell.original;
  } catch {
    return cell.original;
  }
}

export function storeEdit(cell, text) {
  return write(keyOfEdit(cell), text === cell.original ? null : text);
}

const unstored = new Map(); // versions that the browser refused, which last until a reload

// `why` is "undone", "clash" or "replaced".
export function keepVersion(cell, text, why) {
  if (text === cell.original) return;
  const key = VERSIONS + JSON.stringify([cell.id, text]);
  const facts = { why, time: Date.now() };
  if (!write(key, JSON.stringify(facts))) unstored.set(key, { key, id: cell.id, text, ...facts });
}

export function forgetVersion({ key }) {
  write(key, null);
  unstored.delete(key);
}

// The latest first. They include the edits of cells that the book has since corrected or dropped.
export function keptVersions(cells) {
  const current = new Set(cells.map(keyOfEdit));
  const outdated = entriesUnder(EDITS).filter(([key]) => !current.has(key));
  const versions = [
    ...outdated.map(([key, [id], text]) => ({ key, id, text, why: "corrected", time: 0 })),
    ...entriesUnder(VERSIONS).map(([key, [id, text], facts]) => ({ key, id, text, ...JSON.parse(facts) })),
    ...unstored.values(),
  ];
  return versions.sort((a, b) => b.time - a.time);
}

// `listener` hears whenever another tab may have stored something. If that was a cell's text, it is
// given the cell and the text that was stored before.
export function watchOtherTabs(cells, listener) {
  addEventListener("storage", ({ key, oldValue }) => {
    const cell = cells.find((each) => keyOfEdit(each) === key);
    listener(cell, oldValue ?? cell?.original);
  });
  // A tab that was frozen, or kept for the Back button, has heard nothing meanwhile.
  for (const kind of ["pageshow", "focus", "visibilitychange"]) addEventListener(kind, () => listener());
}
