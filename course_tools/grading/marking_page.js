// The marking page's boxes. What is typed is kept in this browser, and Save gives the whole sheet.
// Each kept text records the sheet's text that it replaced, so it never hides a newer sheet's.

import { element } from "../element.js";

const TYPED = ["written", "adjust", "comment"];

const unstored = new Map(); // what the browser would not keep

function kept(key) {
  try {
    return unstored.get(key) ?? JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

function keep(key, typed) {
  try {
    localStorage.setItem(key, JSON.stringify(typed));
    unstored.delete(key);
  } catch {
    unstored.set(key, typed);
  }
}

// NaN for anything but a number, which may have a sign and a decimal comma.
function asNumber(text) {
  const plain = text.trim().replace("−", "-").replace(",", ".");
  return /^[+-]?(\d+(\.\d+)?|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

// As sheet.py writes it, so that no spreadsheet takes it for a formula.
const asText = (text) => (/^\s*[=+\-@']/.test(text) ? `'${text}` : text);
const inQuotes = (text) => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

class StudentsRow {
  constructor(node, data, sheet, onchange) {
    Object.assign(this, { node, data, sheet, onchange });
    for (const column of TYPED) {
      this.box(column).oninput = () => this.set(column, this.box(column).value);
      // Once a text has reached the sheet, deleting it there must not bring it back here.
      const typed = kept(this.key(column));
      if (typed && this.isInSheet(column, typed.text)) keep(this.key(column), { ...typed, replaced: this.inSheet(column) });
    }
  }

  box(column) {
    return this.node.querySelector(`[name=${column}]`);
  }

  inSheet(column) {
    return this.data.cells[this.sheet.columns.indexOf(column)].replace(/^'/, "").replaceAll("\r\n", "\n");
  }

  key(column) {
    return `course-marks ${location.pathname} ${JSON.stringify([...this.data.key, column])}`;
  }

  // What was typed here, unless the sheet has had another text put in since.
  typed(column) {
    const typed = kept(this.key(column));
    const isNewest = typed && [typed.replaced, typed.text].some((text) => this.isInSheet(column, text));
    return isNewest ? typed : null;
  }

  isInSheet(column, text) {
    const inSheet = this.inSheet(column);
    return text.trim() === inSheet || (column !== "comment" && asNumber(text) === asNumber(inSheet));
  }

  text(column) {
    return this.typed(column)?.text ?? this.inSheet(column);
  }

  set(column, text) {
    keep(this.key(column), { text, replaced: this.inSheet(column), answer: this.data.answer });
    this.refresh();
    this.onchange();
  }

  get needsRechecking() {
    const typed = this.typed("written");
    return typed ? typed.text.trim() !== "" && typed.answer !== this.data.answer : this.data.needsRechecking;
  }

  // What is wrong with the two numbers, or "".
  get fault() {
    const [written, most] = [this.text("written").trim(), asNumber(this.inSheet("written_max"))];
    const isAllowed = asNumber(written) >= 0 && !(asNumber(written) > most);
    if (written && !isAllowed) return `The mark must be a number from 0 to ${most}.`;
    return Number.isNaN(this.adjustment) ? "The adjustment must be a number, such as -2." : "";
  }

  get adjustment() {
    return asNumber(this.text("adjust").trim() || "0");
  }

  get isMarked() {
    return this.text("written").trim() !== "" && !this.fault && !this.needsRechecking;
  }

  get totals() {
    const [coding, codingMost, writtenMost] = ["coding", "coding_max", "written_max"].map((column) => asNumber(this.inSheet(column)));
    if (Number.isNaN(coding)) return "Enter the coding mark in the sheet.";
    const total = Math.max(0, coding + asNumber(this.text("written")) + this.adjustment);
    const start = `Coding ${coding} of ${codingMost}`;
    return Number.isNaN(total) ? start : `${start}; total ${Number(total.toFixed(6))} of ${codingMost + writtenMost}`;
  }

  refresh() {
    const notices = this.node.querySelector(".notices");
    const notice = (words, textContent, onclick) => element(element(notices, "div", { textContent: words }), "button", { textContent, onclick });
    notices.replaceChildren();
    for (const column of TYPED) {
      if (this.box(column).value !== this.text(column)) this.box(column).value = this.text(column);
      const earlier = kept(this.key(column))?.text;
      if (earlier && !this.typed(column)) {
        notice(`The sheet's ${column} has changed since you typed “${earlier}” here.`, "Use what I typed", () => this.set(column, earlier));
      }
    }
    if (this.needsRechecking) {
      notice("The answer has changed since it was marked.", "The mark stands", () => this.set("written", this.text("written")));
    }
    Object.assign(this.node.querySelector("output"), { textContent: this.fault || this.totals, className: this.fault ? "wrong" : "" });
  }

  // Its cells for the saved sheet.
  cells() {
    const plain = (text) => (Number.isNaN(asNumber(text)) ? text.trim() : String(asNumber(text)));
    const asMarks = (text) => (Number.isNaN(asNumber(text)) ? asText(plain(text)) : plain(text));
    const recheck = this.needsRechecking ? [this.sheet.recheck.replace("{mark}", plain(this.text("written")))] : [];
    const changed = {
      written: asMarks(this.text("written")),
      adjust: asMarks(this.text("adjust")),
      comment: asText(this.text("comment").trim()),
      note: asText([...recheck, ...this.data.notes].join("; ")),
    };
    return this.sheet.columns.map((column, k) => (Object.hasOwn(changed, column) ? changed[column] : this.data.cells[k]));
  }
}

function save({ sheetName, columns }, rows) {
  const lines = [columns.map(asText), ...rows.map((row) => row.cells())].map((cells) => `${cells.map(inQuotes).join(",")}\r\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" })); // the mark tells Excel that it is UTF-8
  Object.assign(document.createElement("a"), { href, download: sheetName }).click();
}

// A tab that was left open through a regrade would save the earlier sheet.
function isOutdated({ gradedAt }) {
  const key = `course-marks ${location.pathname} graded at`;
  if (!(kept(key) >= gradedAt)) keep(key, gradedAt);
  return kept(key) > gradedAt;
}

function startMarking(sheet) {
  const showProgress = () => {
    let warning = "";
    if (isOutdated(sheet)) warning = " The class has been graded again, so reload this page before you save.";
    if (unstored.size) warning = " This browser cannot keep your typing, so save before you leave.";
    document.getElementById("progress").textContent = `${rows.filter((row) => row.isMarked).length} of ${rows.length} marked.${warning}`;
  };
  const nodes = document.querySelectorAll("[data-row]");
  const rows = sheet.rows.map((data, k) => new StudentsRow(nodes[k], data, sheet, showProgress));
  const refreshAll = () => {
    for (const row of rows) row.refresh();
    showProgress();
  };
  document.getElementById("save").onclick = () => save(sheet, rows);
  for (const kind of ["storage", "focus", "pageshow"]) addEventListener(kind, refreshAll); // another tab may have typed
  refreshAll();
}

// marking_page.py calls this with the sheet as it was written.
export function prepareMarking(sheet) {
  addEventListener("DOMContentLoaded", () => startMarking(sheet));
}
