// A Stop button that stays on the screen while Python is busy, wherever the reader has scrolled.

import { element } from "../../../element.js";
import { python } from "./python.js";

const PATIENCE = 2000; // milliseconds without an answer; the book's own cells take less
const LOOK_EVERY = 250;

export function offerStopWhileBusy(page) {
  const bar = element(document.querySelector("main"), "div", { className: "busy", hidden: true });
  element(bar, "span", { textContent: "Python is busy." });
  element(bar, "button", { textContent: "Stop", onclick: () => page.stop() });
  setInterval(() => {
    const isBusy = python.waiting.size > 0 && !python.progress && performance.now() - python.busySince > PATIENCE;
    // Nothing outside a picture that fills the screen can be pressed.
    const parent = (isBusy && document.fullscreenElement) || document.querySelector("main");
    if (bar.parentElement !== parent) parent.append(bar);
    if (bar.hidden === isBusy) bar.hidden = !isBusy;
  }, LOOK_EVERY);
}
