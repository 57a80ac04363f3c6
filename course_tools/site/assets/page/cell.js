// One code cell: its text, its buttons and its outputs. cells.js keeps the page's cells in step.

import { element } from "../../../element.js";
import { showExplorer } from "../../../explorers/_engine/web.js";
import { forgetVersion, keepVersion, storeEdit, storedText } from "./edits.js";
import { noticeOfStop, noticesFor } from "./notices.js";
import { python, showWaiting } from "./python.js";
import { keepingInPlace, offer } from "./steady.js";

const SLOW = 1500; // milliseconds, after which an explorer that has not answered can be stopped
const OUT_OF_DATE = "Out of date: the code has changed. Press Run.";
const CHANGED_ABOVE = "Out of date: something above has changed. Press Run.";
const STOPPED = "Stopped. Your edits are safe.";
const NOT_STORED = "This browser cannot store your edit; a reload will lose it.";
const OFFLINE = "This needs a package that could not be downloaded. Check the connection, and press Run.";

export class CodeCell {
  constructor(node, page) {
    const { id, text, isAside, number, standsAlone } = JSON.parse(node.dataset.cell);
    Object.assign(this, { node, page, id, text, isAside, number, standsAlone, original: text });
    this.outputs = node.querySelector(".outputs");
    this.storedOutputs = this.outputs.innerHTML;
    this.isAnExplorer = Boolean(this.outputs.querySelector("[data-explorer]")); // in the book
    this.ranWith = null; // each cell's text and moves when the outputs were made; null for the book's
    this.moves = 0; // how often the reader has changed its explorer, if later cells can read that
    this.followers = null; // if its explorer has a name, the cells to run again when that is moved
    this.requests = 0; // those under way
    this.state = "asleep"; // then "waking" while it runs, and "awake" until Python ends
    this.news = ""; // what came of the last request
    this.stored = text; // what the storage held when this tab last read or wrote it
    this.versions = []; // the reader's earlier ones, the latest first

    this.tools = node.querySelector(".tools");
    const button = (textContent, onclick, className = "") => element(this.tools, "button", { textContent, onclick, className });
    const run = button("Run", () => page.run(this));
    const stop = button("Stop", () => keepingInPlace(this.tools, () => page.stop()));
    this.status = element(this.tools, "span", { role: "status" });
    this.waiting = element(this.tools, "span", { className: "waiting" });
    const undo = button("Undo", () => this.undo(), "undo");
    const redo = button("Redo", () => this.bringBack(this.undone), "redo");
    this.buttons = { run, stop, undo, redo };
    this.notices = element(node, "div", { className: "notices" });
    this.outputs.before(this.notices);
    this.placeOfVersions = element(node, "div", { className: "versions" });
    this.showExplorer();
  }

  get isEdited() {
    return this.text !== this.original;
  }

  // The version that Redo would bring back.
  get undone() {
    return this.isEdited ? undefined : this.versions.find(({ why }) => why === "undone");
  }

  // The cells whose texts decide this one's outputs. book/running.py runs the same ones.
  get sources() {
    if (this.standsAlone && !this.isEdited) return [this];
    return [...this.page.cells.slice(0, this.number).filter(({ isAside }) => !isAside), this];
  }

  // Those that have changed since the outputs were made.
  get changedSources() {
    return this.sources.filter((cell) => {
      if (!this.ranWith) return cell.isEdited;
      const { text, moves } = this.ranWith[cell.number];
      return cell.text !== text || (cell !== this && cell.moves !== moves);
    });
  }

  get isStale() {
    return this.changedSources.length > 0;
  }

  get usesEdits() {
    return this.sources.some((cell) => cell.isEdited);
  }

  // The cells above an exercise may take seconds, so they are run while the reader is still typing.
  // Not if they are edited, since they might then never end.
  prepare() {
    const isEditedAbove = this.sources.some((cell) => cell !== this && cell.isEdited);
    if (!this.isAside || this.ranWith || isEditedAbove || !python.worker) return;
    const cells = this.page.cells.map((cell) => [cell === this ? "" : cell.text, cell.original, cell.isAside]);
    python.ask({ kind: "run", cell: this.number, cells });
  }

  addEditor(makeEditor) {
    this.node.querySelector(".code").addEventListener("focusin", () => this.prepare(), { once: true });
    this.writeInEditor = makeEditor(this.node.querySelector(".code"), {
      text: this.text,
      label: `Code of cell ${this.number + 1}`,
      onchange: (text) => this.changed(text),
      onrun: () => this.page.run(this),
    });
  }

  setText(text, { isOwn = true } = {}) {
    if (this.writeInEditor) return this.writeInEditor(text, isOwn);
    this.node.querySelector(".code pre").textContent = text;
    this.changed(text);
  }

  changed(text) {
    const found = storedText(this);
    const isFromAnotherTab = found !== this.stored && found !== text; // which this one has not yet heard of
    if (isFromAnotherTab) keepVersion(this, found, "clash");
    this.stored = found === text || storeEdit(this, text) ? text : found;
    this.text = text;
    this.news = "";
    if (isFromAnotherTab) this.page.showVersions();
    this.page.refresh();
  }

  // Show what another tab has stored. That tab had overwritten the text `replaced`, if we know.
  takeUpStored(replaced = this.stored) {
    const found = storedText(this);
    if (found === this.stored) return;
    const hasSeenOurs = replaced === this.text;
    if (!hasSeenOurs && found !== this.text) keepVersion(this, this.text, "clash");
    this.stored = found;
    this.setText(found, { isOwn: false });
  }

  undo() {
    keepVersion(this, this.text, "undone");
    keepingInPlace(this.tools, () => {
      this.setText(this.original);
      this.page.showVersions();
    });
    this.page.follow(this);
    this.buttons.redo.focus({ preventScroll: true });
  }

  // The version and the present text change places, so that neither is lost.
  bringBack(version) {
    keepVersion(this, this.text, "replaced");
    keepingInPlace(this.tools, () => {
      this.setText(version.text);
      if (this.stored === version.text) forgetVersion(version);
      this.page.showVersions();
    });
    this.buttons.run.focus({ preventScroll: true });
  }

  // Gives Python's reply, or nothing if it was stopped.
  run() {
    this.state = "waking";
    this.latestRun = this.runInTurn();
    return this.latestRun;
  }

  async runInTurn() {
    const explorers = this.sources.filter((cell) => cell !== this && cell.followers && cell.moves);
    if (!explorers.length) return this.runNow();
    this.requests += 1;
    this.refresh();
    const areAwake = await this.wake(explorers);
    this.requests -= 1;
    if (areAwake) return this.runNow();
    this.news = STOPPED;
    this.refresh();
  }

  // A new Python has not got the reader's points or upload until their explorer has been woken.
  async wake(explorers) {
    for (const cell of explorers) {
      if (cell.state === "waking") await cell.latestRun;
      const isReady = cell.state === "awake" && cell.text === cell.ranWith[cell.number].text;
      if (!isReady && !(await cell.run())) return false;
    }
    return true;
  }

  async runNow() {
    const ranWith = this.page.cells.map(({ text, moves }) => ({ text, moves }));
    const cells = this.page.cells.map((cell) => [cell.text, cell.original, cell.isAside]);
    const changed = this.sources.filter((cell) => cell !== this && cell.isEdited);
    this.explorer?.sleep();
    const { reply } = await this.ask({ kind: "run", cells }, undefined, 0);
    if (!reply && this.news === STOPPED) this.notices.replaceChildren(...noticeOfStop(changed));
    if (!reply) return;
    if (this.isEdited) this.page.firstOwnRun ??= this;
    const isFirstOwnRun = this.isEdited && this.page.firstOwnRun === this;
    this.notices.replaceChildren(...noticesFor({ changed, errors: reply.errorsAbove, isFirstOwnRun }, this.page.cells));
    Object.assign(this, { ranWith, followers: reply.followers, news: reply.isOffline ? OFFLINE : "" });
    this.showOutputs(reply.html);
    await this.explorer?.wake();
    if (this.state === "waking") this.state = "awake";
    this.page.refresh();
    return reply;
  }

  // Stop is offered once the request has taken `patience` milliseconds.
  async ask(request, file, patience) {
    let isCounted = false;
    const count = () => {
      isCounted = true;
      this.requests += 1;
      this.refresh();
    };
    const asked = python.ask({ ...request, cell: this.number }, file);
    const timer = patience ? setTimeout(count, patience) : count();
    const answer = await asked;
    clearTimeout(timer);
    if (isCounted) this.requests -= 1;
    if (!answer.reply) this.news = python.failure ? "" : STOPPED;
    if (isCounted || !answer.reply) this.refresh();
    return answer;
  }

  // An explorer with the same controls stays, and so do the reader's settings.
  showOutputs(html) {
    const fresh = Object.assign(document.createElement("div"), { innerHTML: html });
    const [old, next] = [this.outputs, fresh].map((place) => place.querySelector("[data-explorer]"));
    if (old && old.dataset.explorer === next?.dataset.explorer) {
      next.remove();
      for (const other of [...this.outputs.children]) if (other !== old) other.remove();
      old.before(...fresh.children);
    } else {
      this.explorer?.remove();
      this.outputs.replaceChildren(...fresh.children);
      this.showExplorer();
    }
  }

  showExplorer() {
    const figure = this.outputs.querySelector("[data-explorer]");
    const ask = (request, file) => this.ask({ kind: "explore", ...request }, file, SLOW);
    const settled = () => {
      if (!this.followers) return;
      this.moves += 1;
      for (const k of this.followers) this.page.cells[k].run();
      this.page.refresh();
    };
    this.explorer = figure && showExplorer(figure, ask, settled);
    this.explorerWaiting = figure && element(figure.querySelector(".course-controls"), "div", { className: "waiting" });
  }

  // Outputs made from edits that have since been undone give way to the book's, without Python.
  restore() {
    if (!this.isStale || this.usesEdits || this.isAnExplorer) return;
    if (this.page.cells.some(({ moves, followers }) => moves && followers?.includes(this.number))) return;
    this.showOutputs(this.storedOutputs);
    this.notices.replaceChildren();
    this.ranWith = null;
  }

  // The one thing that the reader most needs to know.
  message({ isStale, isAsleep, isWakingUp }) {
    if (this.isEdited && this.stored !== this.text) return NOT_STORED;
    if (python.failure && (isAsleep || this.wasAsked)) {
      return `Python could not be run (${python.failure}). Press Run to try again.`;
    }
    if (isStale && this.news !== STOPPED) return this.changedSources.includes(this) ? OUT_OF_DATE : CHANGED_ABOVE;
    if (this.news) return this.news;
    if (isAsleep && !isWakingUp) return "Press Run to bring the picture to life.";
    return "";
  }

  refresh() {
    const { run, stop, undo, redo } = this.buttons;
    const isBusy = this.requests > 0;
    const isStale = this.isStale && this.outputs.children.length > 0;
    const isAsleep = Boolean(this.explorer) && this.state !== "awake";
    const isWakingUp = isAsleep && !this.usesEdits && !python.failure; // which takes no button
    if (!isBusy && document.activeElement === stop) run.focus({ preventScroll: true });
    offer(stop, isBusy && !(isWakingUp && python.progress));
    offer(undo, this.isEdited);
    offer(redo, Boolean(this.undone));

    const status = isBusy ? "" : this.message({ isStale, isAsleep, isWakingUp });
    if (this.status.textContent !== status) this.status.textContent = status;

    if (isBusy && !isWakingUp) showWaiting(this.waiting, "Running…");
    else this.waiting.replaceChildren();
    if (isWakingUp) showWaiting(this.explorerWaiting, "Starting…");
    else this.explorerWaiting?.replaceChildren();
    this.node.classList.toggle("stale", isStale);
    this.node.classList.toggle("wants-attention", Boolean(status) || this.isEdited || (isBusy && !isWakingUp));
  }
}
