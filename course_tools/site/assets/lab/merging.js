// Joining what two tabs have done to one document, so that nothing that was typed in either is lost.

const NOTE = "This was changed in two tabs at once. The other version was:";

// An old notebook's cells have no ids, and go by their places.
export const keyOf = (cell, place) => cell.id ?? place;
const byKey = (cells) => new Map(cells.map((cell, place) => [keyOf(cell, place), cell]));
export const textOf = (cell) => cell && [cell.source].flat().join("");
export const typedIn = (cell) => cell && `${cell.cell_type} ${textOf(cell)}`;

// As Markdown, since a second code cell would run too, and might be the one that is graded.
function noteWith(text) {
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return { cell_type: "markdown", metadata: {}, source: `**${NOTE}**\n\n${fence}\n${text}\n${fence}` };
}

// What becomes of one cell. Any of its three versions may be missing.
function mergedCell(base, mine, theirs) {
  if (typedIn(theirs) === typedIn(base) || typedIn(theirs) === typedIn(mine)) return mine ? [mine] : [];
  if (typedIn(mine) === typedIn(base)) return theirs ? [theirs] : [];
  if (!mine || !theirs) return [mine ?? theirs]; // typing outweighs a deletion
  return [mine, noteWith(textOf(theirs))];
}

// The keys of `leading` in their order, with each further key of `other` after the one that it follows there.
function interleaved(leading, other) {
  const keys = [...leading];
  other.forEach((key, place) => {
    if (!keys.includes(key)) keys.splice(keys.indexOf(other[place - 1]) + 1, 0, key);
  });
  return keys;
}

// Each argument is a list of cells; `base` is the one that this tab started from. Gives [key, cell]
// pairs, in which a cell of `mine` is that very object. A note about a clash has no key.
export function mergedCells(base, mine, theirs) {
  const [was, my, their] = [base, mine, theirs].map(byKey);
  const haveRearranged = String([...their.keys()]) !== String([...was.keys()]);
  const [leading, other] = haveRearranged ? [their, my] : [my, their];
  return interleaved([...leading.keys()], [...other.keys()]).flatMap((key) => {
    const cells = mergedCell(was.get(key), my.get(key), their.get(key));
    return cells.map((cell, k) => [k === 0 ? key : undefined, cell]);
  });
}

export function mergedText(base, mine, theirs) {
  if (theirs === base || theirs === mine) return mine;
  return mine === base ? theirs : `${mine}\n\n# ${NOTE}\n\n${theirs}`;
}
