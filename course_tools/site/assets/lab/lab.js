// Fits JupyterLite to homework on any device.

import { Saver, watchStorage } from "./autosave.js";
import { showBar } from "./bar.js";
import { fetchCorrected, keepWorkFromUploads } from "./earlier_work.js";
import { hideTheBooksWorker } from "./own_worker.js";
import { saveWithStills, withStills } from "./stills.js";

const CAME_BY_A_LINK = new URLSearchParams(location.search).has("path");
const CORRECTED = "The course has corrected this notebook since you began it. If you get the new one, your work is kept under another name.";
const savers = new Map(); // by each open document's context

// Gives whether all is now stored.
async function saveAll() {
  const outcomes = await Promise.all([...savers.values()].map((saver) => saver.saveNow()));
  return outcomes.every(Boolean);
}

function watchDocuments(app, onchange) {
  const watch = async ({ context }) => {
    await context?.ready;
    if (context && !savers.has(context)) {
      savers.set(context, new Saver(context, app.serviceManager.contents, onchange));
      context.disposed.connect(() => savers.delete(context));
    }
    onchange();
  };
  const watchAll = () => [...app.shell.widgets("main")].forEach(watch);
  app.shell.currentChanged.connect(watchAll);
  app.shell.layoutModified.connect(watchAll);
  watchAll();
}

function download(context) {
  const content = context.model.toJSON();
  const text = content.cells ? JSON.stringify(withStills(content), null, 1) : context.model.toString();
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: context.path.split("/").pop() }).click();
}

async function backToTheBook(context, pages) {
  await saveAll(); // if that fails, JupyterLab asks before the page is left
  const page = pages[context?.path] ?? "index.html";
  location.href = new URL(`../../${page}`, location.href);
}

// In a fresh Python, as the grader does; or a definition that has since been deleted would still count.
async function runAll({ shell, commands }) {
  const notebook = shell.currentWidget;
  const session = notebook?.content?.widgets && notebook.sessionContext;
  if (!session) return;
  await session.ready;
  if (session.session?.kernel) await session.restartKernel();
  if (shell.currentWidget === notebook) commands.execute("notebook:run-all-cells");
}

// Gives `refresh`, which shows the one thing that the student most needs to know, and `say`.
function keepNoticeTrue(app, showNotice, editions) {
  let news = null;
  const declined = new WeakSet(); // the savers of notebooks whose correction the student has put off
  const currentSaver = () => savers.get(app.shell.currentWidget?.context);
  function say(words) {
    news = words;
    refresh();
  }
  function refresh() {
    const failed = [...savers.values()].find(({ failure }) => failure);
    const saver = currentSaver();
    const stamp = saver?.context.model.metadata?.course_lib?.blank;
    const isOutdated = stamp && Object.hasOwn(editions, saver.context.path) && stamp !== editions[saver.context.path];
    if (failed) {
      showNotice(`${failed.context.path} is not saved (${failed.failure}). It will be tried again; to be safe, press Download.`);
    } else if (news) {
      showNotice(news, { OK: () => say(null) });
    } else if (isOutdated && !declined.has(saver)) {
      const correct = async () => say(await fetchCorrected(app, currentSaver()));
      const decline = () => {
        declined.add(currentSaver());
        refresh();
      };
      showNotice(CORRECTED, { "Get the corrected notebook": correct, "Not now": decline });
    } else {
      showNotice(null);
    }
  }
  return { refresh, say };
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

function fitToHomework(app, { pages, editions }) {
  const { shell, serviceManager: { contents } } = app;
  const context = () => shell.currentWidget?.context;
  const showNotice = showBar({
    "Back to the book": () => backToTheBook(context(), pages),
    Files: () => (shell.leftCollapsed ? shell.activateById("filebrowser") : shell.collapseLeft()),
    "Run all": () => runAll(app),
    Download: () => context() && download(context()),
  });
  const { refresh, say } = keepNoticeTrue(app, showNotice, editions);
  navigator.storage?.persist?.(); // or the browser may clear the work when its disk is short
  saveWithStills(contents);
  keepWorkFromUploads(contents, saveAll, say);
  watchDocuments(app, refresh);
  watchStorage(contents, saveAll);
  keepTheWidth(app);
}

// lite.py calls this before JupyterLite starts. By each notebook's path, the course has its page in
// the book, if any, under `pages`, and the stamp of its present text under `editions`.
export function prepareLab(course) {
  hideTheBooksWorker();
  const waiting = setInterval(() => {
    if (!window.jupyterapp) return;
    clearInterval(waiting);
    fitToHomework(window.jupyterapp, course);
  }, 50);
}
