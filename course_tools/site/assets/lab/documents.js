// The two kinds of document that can be typed in. `read` gives the content as it is stored, and
// `takeUp` brings in what has been stored by someone else since `base`.

import { keyOf, mergedCells, mergedText, textOf } from "./merging.js";

// A cell that stays keeps its editor, and so the cursor and the live explorers stay too.
function rewriteCell(cell, wanted) {
  cell.setSource(textOf(wanted));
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
      shared.insertCell(place, wanted);
      keys.splice(place, 0, key);
      return;
    }
    // Moving the others down leaves this cell's editor alone.
    for (let k = place; k < found; k++) {
      shared.moveCell(place, keys.length - 1);
      keys.push(...keys.splice(place, 1));
    }
    if (!mine.includes(wanted)) rewriteCell(shared.cells[place], wanted);
  });
  if (keys.length > merged.length) shared.deleteCellRange(merged.length, keys.length);
}

function notebook(model) {
  return {
    options: { type: "notebook", format: "json" },
    read: () => model.toJSON(),
    work: (content) => JSON.stringify(content.cells),
    typed: (content) => JSON.stringify(content.cells.map(textOf)),
    takeUp(base, theirs) {
      const mine = model.toJSON().cells;
      takeUpCells(model.sharedModel, mine, mergedCells(base.cells, mine, theirs.cells));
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
    takeUp: (base, theirs) => model.fromString(mergedText(base, model.toString(), theirs)),
  };
}

// Nothing for a picture or another file that can only be viewed.
export function documentOf({ model, contentsModel }) {
  if (model.cells) return notebook(model);
  return contentsModel.format === "base64" ? null : text(model);
}
