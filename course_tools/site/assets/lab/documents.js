// The two kinds of document that can be typed in. `read` gives the content as it is stored, and
// `takeUp` brings in what has been stored by someone else since `base`.

import { keyOf, mergedCells, mergedText, textOf, typedIn } from "./merging.js";

// Only the part that differs is replaced, so that the cursor keeps its place.
function changeText(shared, text) {
  const old = shared.getSource();
  const most = Math.min(old.length, text.length);
  let [start, fromEnd] = [0, 0];
  while (start < most && old[start] === text[start]) start++;
  while (start + fromEnd < most && old.at(-1 - fromEnd) === text.at(-1 - fromEnd)) fromEnd++;
  // A character such as an emoji has two halves, which must stay together.
  if (/[\ud800-\udbff]/.test(old[start - 1] ?? "")) start--;
  if (fromEnd && /[\udc00-\udfff]/.test(old.at(-fromEnd))) fromEnd--;
  shared.updateSource(start, old.length - fromEnd, text.slice(start, text.length - fromEnd));
}

// Ctrl+Z must not take back what another tab wrote.
const withoutUndo = (shared, change) => shared.transact(change, false);

// A cell that stays keeps its editor, and so the cursor and the live explorers stay too.
function rewriteCell(cell, wanted) {
  changeText(cell, textOf(wanted));
  cell.setMetadata(wanted.metadata);
  if (wanted.cell_type !== "code") return;
  cell.setOutputs(wanted.outputs);
  cell.execution_count = wanted.execution_count;
}

function takeUpCells(shared, mine, merged) {
  const keys = mine.map(keyOf); // of the notebook's cells, kept in step with it
  merged.forEach(([key, wanted], place) => {
    const found = keys.indexOf(key, place);
    if (key === undefined || found < 0 || shared.cells[found].cell_type !== wanted.cell_type) {
      withoutUndo(shared, () => shared.insertCell(place, wanted));
      keys.splice(place, 0, key);
      return;
    }
    // Moving the others down leaves this cell's editor alone.
    for (let k = place; k < found; k++) {
      withoutUndo(shared, () => shared.moveCell(place, keys.length - 1));
      keys.push(...keys.splice(place, 1));
    }
    if (!mine.includes(wanted)) withoutUndo(shared, () => rewriteCell(shared.cells[place], wanted));
  });
  if (keys.length > merged.length) withoutUndo(shared, () => shared.deleteCellRange(merged.length, keys.length));
}

function notebook(model) {
  return {
    options: { type: "notebook", format: "json" },
    read: () => model.toJSON(),
    work: (content) => JSON.stringify(content.cells),
    typed: (content) => JSON.stringify(content.cells.map(typedIn)),
    takeUp(base, theirs) {
      const mine = model.toJSON().cells;
      const merged = mergedCells(base.cells, mine, theirs.cells);
      takeUpCells(model.sharedModel, mine, merged);
      // Its stamp says which edition it is, and it is another if the corrected one was fetched.
      const stamp = theirs.metadata?.course_lib;
      if (stamp && stamp.blank !== base.metadata?.course_lib?.blank) model.setMetadata("course_lib", stamp);
    },
  };
}

function text(model) {
  return {
    options: { type: "file", format: "text" },
    read: () => model.toString(),
    work: (content) => content,
    typed: (content) => content,
    takeUp(base, theirs) {
      const merged = mergedText(base, model.toString(), theirs);
      withoutUndo(model.sharedModel, () => changeText(model.sharedModel, merged));
    },
  };
}

// Nothing for a picture or another file that can only be viewed.
export function documentOf({ model, contentsModel }) {
  if (model.cells) return notebook(model);
  return contentsModel.format === "base64" ? null : text(model);
}
