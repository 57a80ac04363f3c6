// The service worker. A page comes from the network if it can, so that a rebuilt site shows at once.
// Every other file has a digest, and is fetched only once.

import { KeptFiles } from "./kept.js";

const PATIENCE = 3000; // milliseconds; on a train the network may neither answer nor fail
const BLANK = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const isPage = (path) => path.endsWith(".html");

async function fetchAndKeep(kept, path) {
  if (await kept.get(path)) return;
  const response = await fetch(kept.root + path, { cache: isPage(path) ? "no-cache" : "default" });
  if (!response.ok) throw new Error(`${path} could not be fetched`);
  await kept.keep(path, new Response(response.body, response)); // a host's redirect is left behind
}

async function page(kept, path, request) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const late = new Promise((done) => setTimeout(done, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => null);
  const isGood = response?.ok || response?.type === "opaqueredirect";
  return isGood ? response : ((await kept.get(path)) ?? fresh);
}

async function file(kept, path, event) {
  const found = await kept.get(path);
  if (found) return found;
  try {
    const response = await fetch(event.request);
    event.waitUntil(kept.keep(path, response.clone()));
    return response;
  } catch (error) {
    if (!path.startsWith("pictures/")) throw error;
    return new Response(BLANK, { headers: { "Content-Type": "image/svg+xml" } }); // until its explorer is live
  }
}

// bundles.py calls this with the listing of the site's files, and those to fetch `first`, unasked.
export function serveOffline({ listing, first }) {
  const kept = new KeptFiles(self.registration.scope, listing);
  const fetchFirst = () => Promise.all(first.map((path) => fetchAndKeep(kept, path)));
  addEventListener("install", (event) => event.waitUntil(fetchFirst().then(() => skipWaiting())));
  addEventListener("activate", (event) => event.waitUntil(kept.dropEarlierFiles().then(() => clients.claim())));
  addEventListener("fetch", (event) => {
    const path = event.request.method === "GET" && kept.pathOf(event.request.url);
    // JupyterLite's lock file has no digest in its name, and must match JupyterLite's own files.
    if (!path || path.endsWith("pyodide-lock.json")) return;
    event.respondWith(isPage(path) ? page(kept, path, event.request) : file(kept, path, event));
  });
}
