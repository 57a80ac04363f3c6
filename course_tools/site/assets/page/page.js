// Brings a page to life.

import { offerStopWhileBusy } from "./busy.js";
import { PageCells } from "./cells.js";
import { showContents } from "./contents.js";
import { keepFitted } from "./fit.js";
import { answerPractice } from "./practice.js";
import { python } from "./python.js";
import { showTryIt } from "./try_it.js";

const HAS_EXPLORERS = "hasExplorers" in document.documentElement.dataset;
const OFFLINE =
  "The book now works without a network. The homework and “Open as a notebook” still need one, and so do the first plot that you run, SciPy and Excel files.";

function say(id, words) {
  document.getElementById(id).textContent = words;
}

async function keepForLater() {
  if (!navigator.serviceWorker) return; // as on plain http
  await navigator.serviceWorker.register("offline.js");
  await navigator.serviceWorker.ready;
  say("offline", OFFLINE);
}

// Paper cannot unfold an answer, so it gets them all.
function printAnswers() {
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("main details:not([open], .fold)")];
    for (const details of folded) details.open = true;
  });
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)));
}

// They can wait until the pictures are live or the reader stirs, and so do not hold Python up.
async function addEditors(page, awake) {
  const stirs = ["scroll", "pointerdown", "keydown", "focusin"].map((kind) => new Promise((done) => addEventListener(kind, done, { once: true })));
  await Promise.race([awake, ...stirs]);
  const { makeEditor } = await import("./editor.js");
  for (const cell of page.cells) cell.addEditor(makeEditor);
}

async function comeAlive() {
  const page = new PageCells();
  python.onend = () => page.pythonHasEnded();
  python.onchange = () => {
    page.refresh();
    if (python.failure) say("status", `The pictures are stills, because Python could not be run in this browser (${python.failure}).`);
    else if (document.getElementById("status").textContent.includes("stills")) say("status", "");
  };
  const awake = page.wakeExplorers();
  if (HAS_EXPLORERS && !python.failure) say("status", "Loading Python, about 10 MB the first time…");

  for (const box of document.querySelectorAll(".try-it")) showTryIt(box, page);
  answerPractice(page);
  offerStopWhileBusy(page);
  showContents();
  keepFitted();
  printAnswers();
  if (page.cells.length) addEditors(page, awake);

  await awake;
  if (HAS_EXPLORERS && !python.failure) say("status", "The pictures are live.");
  await keepForLater().catch(() => {}); // the book works all the same, with a network
}

if (HAS_EXPLORERS) python.start(); // while the rest of the page is still being read
if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", comeAlive);
else comeAlive();
