// The browser's half of `Picture` in notebook.py.

import { chooseFile, showView } from "./view.js";

// Jupyter closes the connection on a message over 10 MiB, and ipywidgets' own button never recovers.
const MOST_BYTES = 10 * 2 ** 20 - 2 ** 14;
const WAY_OUT = 'Drag it into the file list beside this notebook, and run ex.your_data("its name"), which reads up to 20 MB.';

// ipywidgets gives a slider no name, and reports the number of a rung in place of its value.
function nameSliders(explorer) {
  for (const slider of explorer?.querySelectorAll(".widget-slider") ?? []) {
    const [label, handle, readout] = [".widget-label", ".noUi-handle", ".widget-readout"].map((part) => slider.querySelector(part));
    const isOff = String(Boolean(slider.querySelector("[disabled]")));
    const wanted = [
      [handle, "aria-label", label.textContent],
      [handle, "aria-valuetext", readout.textContent],
      [slider, "aria-disabled", isOff],
    ];
    for (const [part, name, value] of wanted) {
      if (part && part.getAttribute(name) !== value) part.setAttribute(name, value);
    }
  }
}

function keepSlidersNamed(el, signal) {
  const changes = new MutationObserver(() => nameSliders(el.closest(".course-explorer")));
  const placed = new ResizeObserver(() => {
    const explorer = el.closest(".course-explorer");
    if (!explorer) return;
    placed.disconnect();
    nameSliders(explorer);
    changes.observe(explorer, { subtree: true, childList: true, attributeFilter: ["aria-valuetext", "disabled"] });
  });
  placed.observe(el);
  signal.addEventListener("abort", () => [changes, placed].forEach((observer) => observer.disconnect()));
}

export function render({ model, el }) {
  el.classList.add("course-room");
  el.classList.toggle("course-no-full-screen", !document.fullscreenEnabled); // as on an iPhone
  const view = showView(model, el);
  keepSlidersNamed(el, view.signal);
  view.onButton(".widget-upload", () => chooseFile(view, MOST_BYTES, WAY_OUT, (file, content) => model.send(file, undefined, [content])));
  return view.remove;
}
