// The browser's half of `Picture` in notebook.py.

import { chooseFile, showView } from "./view.js";

// Jupyter closes the connection on a message over 10 MiB, and ipywidgets' own button never recovers.
const MOST_BYTES = 10 * 2 ** 20 - 2 ** 14;
const WAY_OUT = 'Drag it into the file list beside this notebook, and run ex.your_data("its name"), which reads up to 20 MB.';
const ENDED = "Python has been restarted or shut down. Run the cells again to bring this picture back to life.";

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

// An explorer's controls go on moving after its kernel has ended, although nothing answers them.
function showWhetherAlive(model, el, view) {
  const ended = () => {
    view.say(ENDED);
    const explorer = el.closest(".course-explorer");
    explorer?.classList.add("course-ended");
    for (const part of explorer?.querySelectorAll(".course-controls > :not(.course-full-screen), .course-handle") ?? []) part.inert = true;
  };
  // ipywidgets tells of a restart. Only the kernel itself, where it can be reached, tells of the rest.
  const kernel = model.widget_manager?.kernel;
  const statusChanged = (_, status) => ["autorestarting", "dead"].includes(status) && ended();
  model.on("comm_live_update", ended);
  kernel?.statusChanged?.connect(statusChanged);
  kernel?.disposed?.connect(ended);
  view.signal.addEventListener("abort", () => {
    model.off("comm_live_update", ended);
    kernel?.statusChanged?.disconnect(statusChanged);
    kernel?.disposed?.disconnect(ended);
  });
}

export function render({ model, el }) {
  el.classList.add("course-room");
  el.classList.toggle("course-no-full-screen", !document.fullscreenEnabled); // as on an iPhone
  // The course's extension for JupyterLab then saves this picture in the place of the first one.
  const settled = () => document.dispatchEvent(new CustomEvent("course-picture-changed", { detail: view.canvas }));
  const view = showView(model, el, settled);
  showWhetherAlive(model, el, view);
  keepSlidersNamed(el, view.signal);
  view.onButton(".widget-upload", () => chooseFile(view, MOST_BYTES, WAY_OUT, (file, content) => model.send(file, undefined, [content])));
  return view.remove;
}
