// The page's cells together: what an edit or a run means for the others.

import { element } from "../../../element.js";
import { CodeCell } from "./cell.js";
import { keptVersions, watchOtherTabs } from "./edits.js";
import { python } from "./python.js";
import { showVersions } from "./versions.js";

export class PageCells {
  constructor() {
    this.cells = [];
    for (const node of document.querySelectorAll("[data-cell]")) {
      const cell = new CodeCell(node, this);
      this.cells[cell.number] = cell; // a cell may stand before its turn, as the opening picture does
    }
    this.onrefresh = [];
    this.firstOwnRun = null; // the first cell in which the reader has run code of their own
    this.placeOfDropped = element(document.querySelector("main"), "div", { className: "versions" });
    this.takeUpStored();
    watchOtherTabs(this.cells, (cell, replaced) => this.takeUpStored(cell, replaced));
  }

  // `overwritten` is the cell in which another tab has just replaced that text, if any.
  takeUpStored(overwritten, replaced) {
    overwritten?.takeUpStored(replaced);
    for (const cell of this.cells) cell.takeUpStored();
    this.showVersions();
  }

  showVersions() {
    const versions = keptVersions(this.cells);
    for (const cell of this.cells) {
      cell.versions = versions.filter(({ id }) => id === cell.id);
      showVersions(cell.placeOfVersions, cell.versions, cell, this);
    }
    const dropped = versions.filter(({ id }) => !this.cells.some((cell) => cell.id === id));
    showVersions(this.placeOfDropped, dropped, undefined, this);
    this.refresh();
  }

  refresh() {
    for (const cell of this.cells) {
      cell.restore();
      cell.refresh();
    }
    for (const listener of this.onrefresh) listener();
  }

  // What the reader's Run does.
  async run(cell) {
    cell.wasAsked = true;
    const reply = await cell.run();
    if (!reply) return;
    if (!reply.html) cell.news ||= "Done.";
    cell.refresh();
    if (cell.followers) cell.moves += 1; // its explorer is a new one
    for (const k of cell.followers ?? []) this.cells[k].run();
    if (!reply.failed) this.follow(cell);
    return reply;
  }

  // Explorers follow the code that was just run or undone. Other outputs wait, since they may take long.
  async follow(source) {
    this.refresh();
    for (const cell of this.cells.filter(({ isAnExplorer }) => isAnExplorer)) {
      const isAffected = cell.changedSources.some((changed) => source.sources.includes(changed));
      if (isAffected && !(await cell.run())) return;
    }
    await this.wakeExplorers();
  }

  // The nearest first. One that runs the reader's code waits to be asked, since that may never end.
  async wakeExplorers() {
    const distance = ({ node }) => Math.abs(node.getBoundingClientRect().top);
    for (;;) {
      const isAsleep = (cell) => cell.explorer && cell.state === "asleep";
      const missedAnUndo = (cell) => cell.isAnExplorer && cell.isStale && cell.state !== "waking"; // it was running then
      const asleep = this.cells.filter((cell) => (isAsleep(cell) || missedAnUndo(cell)) && !cell.usesEdits);
      const [nearest] = asleep.sort((a, b) => distance(a) - distance(b));
      if (!nearest || !(await nearest.run())) return;
    }
  }

  stop() {
    python.end();
    setTimeout(() => this.wakeExplorers()); // once the requests that were under way have ended
  }

  pythonHasEnded() {
    for (const cell of this.cells) {
      cell.explorer?.sleep();
      cell.state = "asleep";
    }
    this.refresh();
  }
}
