// One code cell: its text, its buttons and its outputs. cells.js keeps the page's cells in step.

import { element } from "../../../element.js";
import { showExplorer } from "../../../explorers/_engine/web.js";
import { storeEdit } from "./edits.js";
import { python, showWaiting } from "./python.js";

const SLOW = 1500; // milliseconds, after which an explorer that has not answered can be stopped
const OUT_OF_DATE = "Out of date: the code has changed. Press Run.";
const STOPPED = "Stopped. Your edits are safe.";
const NOT_STORED = "This browser cannot store your edit; a reload will lose it.";
const OFFLINE = "This needs a package that could not be downloaded. Check the connection, and press Run.";

export class CodeCell {
  constructor(node, page) {
    const { id, text, isAside, number, needs } = JSON.parse(node.dataset.cell);
    Object.assign(this, { node, page, id, text, isAside, number, needs, original: text, originalNeeds: needs });
    this.outputs = node.querySelector(".outputs");
    this.storedOutputs = this.outputs.innerHTML;
    this.isAnExplorer = Boolean(this.outputs.querySelector("[data-explorer]")); // in the book
    this.ranWith = null; // the texts of all the cells when the outputs were made; null for the book's
    this.followers = []; // the cells that read this one's explorer
    this.requests = 0; // those under way
    this.state = "asleep"; // then "waking" while it runs, and "awake" until Python ends
    this.news = ""; // what came of the last request
    this.isStored = true; // whether its text will be there after a reload

    const tools = node.querySelector(".tools");
    const button = (textContent, onclick) => element(tools, "button", { textContent, onclick });
    this.buttons = {
      run: button("Run", () => page.run(this)),
      stop: button("Stop", () => page.stop()),
      undo: button("Undo", () => this.undo()),
      redo: button("Redo", () => this.setText(this.undone)),
    };
    this.status = element(tools, "span", { role: "status" });
    this.waiting = element(tools, "span", { className: "waiting" });
    this.showExplorer();
  }

  get isEdited() {
    return this.text !== this.original;
  }

  // The cells whose texts decide this one's outputs.
  get sources() {
    return [...new Set([...this.needs, ...this.originalNeeds, this.number])].map((k) => this.page.cells[k]);
  }

  // Those that have changed since the outputs were made.
  get changedSources() {
    return this.sources.filter((cell) => cell.text !== (this.ranWith?.[cell.number] ?? cell.original));
  }

  get isStale() {
    return this.changedSources.length > 0;
  }

  get usesEdits() {
    return this.sources.some((cell) => cell.isEdited);
  }

  addEditor(makeEditor) {
    this.writeInEditor = makeEditor(this.node.querySelector(".code"), {
      text: this.text,
      label: `Code of cell ${this.number + 1}`,
      onchange: (text) => this.changed(text),
      onrun: () => this.page.run(this),
    });
  }

  setText(text) {
    if (this.writeInEditor) return this.writeInEditor(text);
    this.node.querySelector(".code pre").textContent = text;
    this.changed(text);
  }

  changed(text) {
    this.text = text;
    this.undone = undefined;
    this.news = "";
    this.isStored = storeEdit(this.id, this.original, text);
    this.page.refresh();
  }

  undo() {
    const { text } = this;
    this.setText(this.original);
    this.undone = text;
    this.page.follow(this);
    this.buttons.redo.focus();
  }

  // Gives Python's reply, or nothing if it was stopped.
  async run() {
    const texts = this.page.cells.map((cell) => cell.text);
    const cells = this.page.cells.map((cell) => [cell.text, cell.original, cell.isAside]);
    this.explorer?.sleep();
    this.state = "waking";
    const { reply } = await this.ask({ kind: "run", cells }, undefined, 0);
    if (!reply) return;
    for (const [k, needs] of Object.entries(reply.needs ?? {})) this.page.cells[k].needs = needs;
    Object.assign(this, { ranWith: texts, followers: reply.followers ?? [], news: reply.isOffline ? OFFLINE : "" });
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
    const settled = () => this.followers.forEach((k) => this.page.cells[k].run());
    this.explorer = figure && showExplorer(figure, ask, settled);
    this.explorerWaiting = figure && element(figure.querySelector(".course-controls"), "div", { className: "waiting" });
  }

  // Outputs made from edits that have since been undone give way to the book's, without Python.
  restore() {
    if (!this.isStale || this.usesEdits || this.isAnExplorer) return;
    if (this.page.cells.some(({ followers }) => followers.includes(this.number))) return;
    this.showOutputs(this.storedOutputs);
    this.ranWith = null;
  }

  // The one thing that the reader most needs to know.
  message({ isStale, isAsleep, isWakingUp }) {
    if (this.isEdited && !this.isStored) return NOT_STORED;
    if (python.failure && (isAsleep || this.wasAsked)) {
      return `Python could not be run (${python.failure}). Press Run to try again.`;
    }
    if (isStale && this.news !== STOPPED) return OUT_OF_DATE;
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
    if (!isBusy && document.activeElement === stop) run.focus();
    stop.hidden = !isBusy || (isWakingUp && Boolean(python.progress));
    undo.hidden = !this.isEdited;
    redo.hidden = this.undone === undefined;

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
