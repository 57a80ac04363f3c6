// Python, off the page's thread. book/requests.py answers each request.

import { KeptFiles } from "./kept.js";

const ROOT = new URL("..", location.href).href; // bundles.py puts this script in assets/
const indexURL = `${ROOT}lab/static/pyodide/`;
const QUIET = { messageCallback() {}, errorCallback() {} };

const progress = { what: "Python", files: new Set(), received: 0 };
let started; // the promise of a running Python

// Pyodide reports no progress, so its downloads are counted here, and kept for the next visit.
function watchDownloads(kept) {
  const usualFetch = fetch;
  self.fetch = async (address, options) => {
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
    if (percent !== said) postMessage({ progress: { what: progress.what, percent: (said = percent) } });
  }
}

async function start(lock) {
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  lock.packages["course-lib"].depends = ["numpy"]; // the rest is for notebooks
  const env = { MPLBACKEND: "module://course_tools.book.plots" };
  const python = await loadPyodide({ indexURL, lockFileContents: lock, packageBaseUrl: indexURL, packages: ["course-lib"], env });
  const { answer } = python.pyimport("course_tools.book.requests");
  postMessage({ progress: null });
  return { python, answer, lock };
}

// Pyodide reports some failures, such as a missing .wasm file, only to the console.
function rejectedIfStalled() {
  const warn = console.warn;
  return new Promise((_, reject) => {
    console.warn = (...words) => (String(words[0]).includes("wasm instantiation failed") ? reject(new Error("WebAssembly could not start")) : warn(...words));
  });
}

// Gives false if the site has no package with this module.
async function load(module) {
  const { python, lock } = await started;
  const found = Object.values(lock.packages).find(({ imports }) => imports.includes(module.split(".")[0]));
  if (!found) return false;
  Object.assign(progress, { what: found.name, files: new Set(), received: 0 });
  await python.loadPackage(found.name, QUIET);
  postMessage({ progress: null });
  return true;
}

async function replyTo(request, file) {
  const { answer } = await started;
  if (file) await load("openpyxl");
  // A run can be repeated, so one that lacks a package is, once the package is here.
  for (const tried = new Set(); ; ) {
    const result = answer(JSON.stringify(request), file && new Uint8Array(file));
    const [text, points] = result.toJs();
    result.destroy();
    const reply = JSON.parse(text);
    if (tried.has(reply.missing)) return { reply: { ...reply, isOffline: true } };
    if (!reply.missing || !(await load(reply.missing))) return { reply, points };
    tried.add(reply.missing);
  }
}

// bundles.py calls this with the listing of the runtime's files, Pyodide's lock file, and the
// `basic` files, without which Python cannot start.
export function servePython({ listing, lock, basic }) {
  progress.files = new Set(basic.filter((path) => !path.endsWith(".mjs")));
  watchDownloads(new KeptFiles(ROOT, listing));
  started = Promise.race([rejectedIfStalled(), start(lock)]);
  self.onmessage = async ({ data: { id, request, file } }) => {
    try {
      postMessage({ id, ...(await replyTo(request, file)) });
    } catch (error) {
      postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
    }
  };
}
