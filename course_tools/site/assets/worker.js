// Python, off the page's thread. book/requests.py answers each request.

import { KeptFiles } from "./kept.js";

const ROOT = new URL("..", location.href).href; // bundles.py puts this script in assets/
const indexURL = `${ROOT}lab/static/pyodide/`;
const QUIET = { messageCallback() {}, errorCallback() {} };

const progress = { what: "Python", files: new Set(), received: 0 };
const downloaded = new Map(); // the content of the wheels that are about to be installed, by address
let unfetched; // the names of the lecturer's own files that no cell has yet needed
let started; // the promise of a running Python

// Pyodide reports no progress, so its downloads are counted here, and kept for the next visit.
function watchDownloads(kept) {
  const usualFetch = fetch;
  self.fetch = async (address, options) => {
    if (downloaded.has(String(address))) return new Response(downloaded.get(String(address)));
    const path = kept.pathOf(address.url ?? address);
    if (!path) return usualFetch(address, options);
    progress.files.add(path);
    const response = await usualFetch(ROOT + path); // an integrity check would hold back the body
    const copy = response.clone();
    started.then(async () => (await kept.get(path)) || kept.keep(path, copy)).catch(() => {}); // no sooner: it is slow
    count(response.clone().body, kept.listing).catch(() => {});
    return response;
  };
}

async function count(body, listing) {
  const reader = body.getReader();
  for (let part = await reader.read(), said; !part.done; part = await reader.read()) {
    progress.received += part.value.length;
    const total = [...progress.files].reduce((sum, path) => sum + listing[path].size, 0);
    const percent = Math.min(100, Math.floor((100 * progress.received) / total));
    if (percent !== said && progress.what) postMessage({ progress: { what: progress.what, percent: (said = percent) } });
  }
}

function endProgress() {
  progress.what = null; // so that a late count does not bring the progress bar back
  postMessage({ progress: null });
}

async function start(lock) {
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  lock.packages["course-lib"].depends = ["numpy"]; // the rest is for notebooks
  const env = { MPLBACKEND: "module://course_tools.book.plots" };
  const python = await loadPyodide({ indexURL, lockFileContents: lock, packageBaseUrl: indexURL, packages: ["course-lib"], env });
  const { answer } = python.pyimport("course_tools.book.requests");
  endProgress();
  return { python, answer, lock };
}

// Pyodide reports some failures, such as a missing .wasm file, only to the console.
function rejectedIfStalled() {
  const warn = console.warn;
  return new Promise((_, reject) => {
    console.warn = (...words) => (String(words[0]).includes("wasm instantiation failed") ? reject(new Error("WebAssembly could not start")) : warn(...words));
  });
}

// The package and all that it needs, but for those that are here already.
function lacking(name, { python, lock }, found = new Set()) {
  const entry = lock.packages[name];
  if (found.has(entry) || entry.name in python.loadedPackages) return found;
  found.add(entry);
  for (const other of entry.depends) lacking(other, { python, lock }, found);
  return found;
}

async function download({ file_name }) {
  const response = await fetch(indexURL + file_name);
  if (!response.ok) throw new Error(`${file_name} could not be fetched`);
  return [indexURL + file_name, await response.arrayBuffer()];
}

// Says whether the module is "new", was "present", is "unknown" to the site, or "failed" to arrive.
async function load(module) {
  const { python, lock } = await started;
  const name = Object.keys(lock.packages).find((each) => lock.packages[each].imports.includes(module.split(".")[0]));
  if (!name) return "unknown";
  const packages = [...lacking(name, { python, lock })];
  if (!packages.length) return "present";
  Object.assign(progress, { what: name, files: new Set(), received: 0 });
  // Pyodide would install whichever wheels arrive, and a half-imported package stays broken.
  const wheels = await Promise.allSettled(packages.map(download));
  const isWhole = wheels.every(({ status }) => status === "fulfilled");
  if (isWhole) {
    for (const { value } of wheels) downloaded.set(...value);
    await python.loadPackage(name, QUIET);
    downloaded.clear();
  }
  endProgress();
  return isWhole ? "new" : "failed";
}

// A lecturer's own file lies beside the notebooks, so a cell that names it must find it here too.
async function fetchFilesNamedIn(cells) {
  const { python } = await started;
  for (const name of [...unfetched].filter((each) => cells.some(([text]) => text.includes(each.split("/").pop())))) {
    const address = `${ROOT}lab/files/${name.split("/").map(encodeURIComponent).join("/")}`;
    const content = await fetch(address).then((response) => response.ok && response.arrayBuffer()).catch(() => null);
    if (!content) continue; // Python will say that there is no such file
    python.FS.mkdirTree(python.PATH.dirname(`${python.FS.cwd()}/${name}`));
    python.FS.writeFile(name, new Uint8Array(content));
    unfetched.delete(name);
    if (name.endsWith(".xlsx")) await load("openpyxl");
  }
}

async function replyTo(request, file) {
  const { answer } = await started;
  await fetchFilesNamedIn(request.cells ?? []);
  if (file) await load("openpyxl");
  // A run can be repeated, so one that lacks a package is, once the package is here.
  for (;;) {
    const result = answer(JSON.stringify(request), file && new Uint8Array(file));
    const [text, points] = result.toJs();
    result.destroy();
    const reply = JSON.parse(text);
    const outcomes = [];
    for (const module of reply.missing ?? []) outcomes.push(await load(module));
    if (outcomes.includes("failed")) return { reply: { ...reply, isOffline: true } };
    if (!outcomes.includes("new")) return { reply, points };
  }
}

// bundles.py calls this with the listing of the runtime's files, Pyodide's lock file, the `basic`
// files, without which Python cannot start, and the names of the lecturer's `included` files.
export function servePython({ listing, lock, basic, included }) {
  unfetched = new Set(included);
  progress.files = new Set(basic.filter((path) => !path.endsWith(".mjs")));
  watchDownloads(new KeptFiles(ROOT, listing));
  started = Promise.race([rejectedIfStalled(), start(lock)]);
  let latestRun = Promise.resolve();
  self.onmessage = async ({ data: { id, request, file } }) => {
    try {
      // Runs take turns, or one could meet a package that is half installed. A slider need not wait.
      const reply = request.kind === "run" ? (latestRun = latestRun.then(() => replyTo(request))) : replyTo(request, file);
      postMessage({ id, ...(await reply) });
    } catch (error) {
      postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
    }
  };
}
