// Fits JupyterLite to homework on any device.

import { keepSaved } from "./autosave.js";
import { hideTheBooksWorker } from "./own_worker.js";
import { saveWithStills, withStills } from "./stills.js";

const CAME_BY_A_LINK = new URLSearchParams(location.search).has("path");
const savers = new Map(); // for each open document's context, the function that saves it now

function watchDocuments(app) {
  const watch = async () => {
    for (const { context } of app.shell.widgets("main")) {
      if (!context) continue;
      await context.ready;
      if (!savers.has(context)) savers.set(context, keepSaved(context));
    }
  };
  app.shell.currentChanged.connect(watch);
  watch();
}

function download(context) {
  const content = context.model.toJSON();
  const text = content.cells ? JSON.stringify(withStills(content), null, 1) : context.model.toString();
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: context.path.split("/").pop() }).click();
}

async function backToTheBook(context, pages) {
  await Promise.all([...savers.values()].map((saveNow) => saveNow()));
  const page = pages[context?.path] ?? "index.html";
  location.href = new URL(`../../${page}`, location.href);
}

// JupyterLab's menus ignore taps, so what a student must be able to do has a button.
function showButtons(app, pages) {
  const { shell, commands } = app;
  const context = () => shell.currentWidget?.context;
  const actions = {
    "Back to the book": () => backToTheBook(context(), pages),
    Files: () => (shell.leftCollapsed ? shell.activateById("filebrowser") : shell.collapseLeft()),
    "Run all": () => commands.execute("notebook:run-all-cells"),
    Download: () => context() && download(context()),
  };
  const bar = Object.assign(document.createElement("nav"), { className: "course-bar", ariaLabel: "Course" });
  for (const [textContent, onclick] of Object.entries(actions)) {
    bar.append(Object.assign(document.createElement("button"), { textContent, onclick }));
  }
  document.body.prepend(bar);
}

// A notebook gets the full width: when a link opens it, and on a phone always.
async function keepTheWidth({ shell, commands, restored }) {
  const hideFiles = async (_, { id, result }) => {
    if (id !== "docmanager:show-in-file-browser") return; // as JupyterLite does after a link
    commands.commandExecuted.disconnect(hideFiles);
    await result;
    shell.collapseLeft();
  };
  if (CAME_BY_A_LINK) commands.commandExecuted.connect(hideFiles);
  await restored;
  if (CAME_BY_A_LINK) shell.collapseLeft();
  if (!matchMedia("(max-width: 760px)").matches) return;
  for (const side of ["left", "right"]) {
    if (shell.isSideTabBarVisible(side)) shell.toggleSideTabBarVisibility(side);
  }
  shell.currentChanged.connect(() => shell.collapseLeft());
}

function fitToHomework(app, pages) {
  navigator.storage?.persist?.(); // or the browser may clear the work when its disk is short
  saveWithStills(app.serviceManager.contents);
  watchDocuments(app);
  keepTheWidth(app);
  showButtons(app, pages);
}

// lite.py calls this before JupyterLite starts. `pages` has each chapter's page, by its notebook.
export function prepareLab({ pages }) {
  hideTheBooksWorker();
  const waiting = setInterval(() => {
    if (!window.jupyterapp) return;
    clearInterval(waiting);
    fitToHomework(window.jupyterapp, pages);
  }, 50);
}
