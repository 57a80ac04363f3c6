// The picture, its message and its handles, for any front. `model` has get, set, save_changes and on.

import { paint } from "../../drawing/paint.js";
import { showHandles } from "./handles.js";

const SETTLING = 700; // milliseconds without a new picture, after which the reader has stopped
const NO_SHORTCUTS = "data-lm-suppress-shortcuts";

// In full screen, JupyterLab's shortcuts would edit cells that cannot be seen.
function keepKeyFromTheNotebook(event) {
  const { target, key } = event;
  const explorer = document.fullscreenElement;
  if (key === "Escape") document.exitFullscreen();
  if (explorer.contains(target)) {
    // Many shortcuts match whatever has the focus, so it is not enough to mark the explorer.
    target.setAttribute(NO_SHORTCUTS, "");
    setTimeout(() => target.removeAttribute(NO_SHORTCUTS));
    return;
  }
  // A click on the picture has given the focus to its cell.
  event.stopImmediatePropagation();
  if (!event.ctrlKey && !event.metaKey) event.preventDefault();
  explorer.querySelector(".course-full-screen").focus({ preventScroll: true });
}

export function showView(model, parent, whenSettled = () => {}) {
  const done = new AbortController();
  const { signal } = done;
  const listen = (name, callback) => {
    model.on(`change:${name}`, callback);
    signal.addEventListener("abort", () => model.off(`change:${name}`, callback));
    callback();
  };
  const root = parent.appendChild(document.createElement("div"));
  const remark = root.appendChild(document.createElement("div"));
  const sheet = root.appendChild(document.createElement("div"));
  const canvas = sheet.appendChild(document.createElement("canvas"));
  const message = sheet.appendChild(document.createElement("div"));
  const announcer = root.appendChild(document.createElement("div"));
  announcer.className = "course-unseen";
  announcer.setAttribute("role", "status");
  root.className = "course-picture";
  remark.className = "course-remark";
  remark.setAttribute("role", "status");
  sheet.className = "course-sheet";
  message.className = "course-message";
  message.setAttribute("role", "alert");
  canvas.setAttribute("role", "img");
  const explorer = () => root.closest(".course-explorer");
  const isFullScreen = () => Boolean(document.fullscreenElement?.contains(root) && document.fullscreenElement === explorer());

  // Measured only when they change: asking the page on every frame would make it lay itself out.
  let paper = {};
  const repaint = () => paint(canvas, model.get("frame"), paper);
  const measure = () => {
    if (!root.clientWidth) return; // hidden
    const room = { width: root.clientWidth, height: isFullScreen() ? root.clientHeight : null };
    if (room.width !== paper.width || room.height !== paper.height) {
      model.set("room", room);
      model.save_changes();
    }
    const now = { ...room, density: window.devicePixelRatio, color: getComputedStyle(canvas).backgroundColor };
    if (JSON.stringify(now) === JSON.stringify(paper)) return;
    paper = now;
    repaint();
  };
  for (const Observer of [ResizeObserver, IntersectionObserver]) {
    const observer = new Observer(() => requestAnimationFrame(measure));
    observer.observe(root);
    signal.addEventListener("abort", () => observer.disconnect());
  }
  window.addEventListener("resize", measure, { signal });
  // A new theme changes the paper's colour, or hides the page and shows it again; see view.css.
  canvas.ontransitionend = canvas.onanimationend = measure;

  const say = (text) => {
    message.textContent = text || model.get("message");
    root.classList.toggle("failed", Boolean(message.textContent));
  };
  listen("alt", () => canvas.setAttribute("aria-label", model.get("alt")));
  listen("message", () => say());
  listen("remark", () => {
    remark.textContent = model.get("remark");
    remark.classList.toggle("course-warning", remark.textContent.startsWith("Warning"));
  });
  listen("frame", () => {
    if (message.textContent) say();
    repaint();
  });
  // A screen reader hears the result once, when it has settled; and not when the picture first appears.
  let [result, settling] = [model.get("result"), null];
  listen("result", () => {
    const isNews = result && result !== model.get("result");
    result = model.get("result");
    if (!isNews) return;
    clearTimeout(settling);
    settling = setTimeout(() => {
      announcer.textContent = result;
      whenSettled();
    }, SETTLING);
  });
  showHandles(model, sheet, canvas, listen);

  // The buttons stand among the controls, but only the browser can do what they ask.
  const onButton = (selector, action) => {
    const clicked = (event) => {
      if (!explorer()?.contains(event.target.closest?.(selector))) return;
      event.stopPropagation();
      action();
    };
    document.addEventListener("click", clicked, { capture: true, signal });
  };

  onButton(".course-full-screen", () => {
    if (isFullScreen()) return document.exitFullscreen();
    // Its place is held, or a notebook would scroll, and might put the cell away as out of sight.
    explorer().parentElement.style.minHeight = `${explorer().parentElement.offsetHeight}px`;
    explorer().requestFullscreen();
  });
  const giveUpThePlace = () => {
    if (explorer() && !isFullScreen()) explorer().parentElement.style.minHeight = "";
  };
  document.addEventListener("fullscreenchange", giveUpThePlace, { signal });
  window.addEventListener("keydown", (event) => isFullScreen() && keepKeyFromTheNotebook(event), { capture: true, signal });

  return { say, canvas, remark, onButton, signal, remove: () => done.abort() };
}

// Asks for a file, and hands it to `take` unless it is too large.
export function chooseFile(view, mostBytes, wayOut, take) {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = async () => {
    const [file] = input.files;
    if (file.size > mostBytes) {
      const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
      return view.say(`${file.name} was not loaded: it has ${megabytes(file.size)}, and an upload can hold ${megabytes(mostBytes)}. ${wayOut}`);
    }
    view.say();
    take({ name: file.name, type: file.type, size: file.size, last_modified: file.lastModified }, await file.arrayBuffer());
  };
  input.click();
}
