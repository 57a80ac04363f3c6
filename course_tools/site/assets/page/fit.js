// Nothing may be cut off at the side. A formula that cannot wrap is made smaller until it fits,
// and a table is shown row by row.

export function keepFitted() {
  const overflows = (node) => node.scrollWidth > node.clientWidth + 1;
  function fit() {
    const [formulas, tables] = [".formula", ".table"].map((kind) => [...document.querySelectorAll(kind)]);
    for (const formula of formulas) formula.style.fontSize = "";
    for (const table of tables) table.classList.remove("by-rows");
    const shares = formulas.map((formula) => overflows(formula) && formula.clientWidth / formula.scrollWidth);
    const tooWide = tables.filter(overflows);
    formulas.forEach((formula, k) => shares[k] && (formula.style.fontSize = `${Math.floor(97 * shares[k])}%`));
    for (const table of tooWide) table.classList.add("by-rows");
  }
  let width = 0;
  const fitToNewWidth = () => width !== innerWidth && ((width = innerWidth), fit());
  document.fonts.ready.then(fitToNewWidth);
  document.fonts.addEventListener("loadingdone", fit);
  addEventListener("resize", fitToNewWidth);
  document.addEventListener("toggle", ({ target }) => target.querySelector(".formula, .table") && fit(), true);
}
