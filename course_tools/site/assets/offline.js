// The service worker. A page comes from the network if it can, so that a rebuilt site shows at once.
// Every other file has a digest, and is fetched only once. FIRST lists those to fetch unasked.

const ROOT = self.registration.scope;
const PATIENCE = 3000; // milliseconds; on a train the network may neither answer nor fail
const BLANK = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const isPage = (path) => path.endsWith(".html");

async function fetchAndKeep(path) {
  if (await kept(path)) return;
  const response = await fetch(ROOT + path, { cache: isPage(path) ? "no-cache" : "default" });
  if (!response.ok) throw new Error(`${path} could not be fetched`);
  await keep(path, new Response(response.body, response)); // a host's redirect is left behind
}

async function dropEarlierFiles() {
  const [cache, current] = [await shelf(), new Set(Object.keys(FILES).map((path) => new URL(keyOf(path)).href))];
  for (const request of await cache.keys()) if (!current.has(request.url)) await cache.delete(request);
}

async function page(path, request) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const late = new Promise((done) => setTimeout(done, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => null);
  const isGood = response?.ok || response?.type === "opaqueredirect";
  return isGood ? response : ((await kept(path)) ?? fresh);
}

async function file(path, event) {
  const found = await kept(path);
  if (found) return found;
  try {
    const response = await fetch(event.request);
    event.waitUntil(keep(path, response.clone()));
    return response;
  } catch (error) {
    if (!path.startsWith("pictures/")) throw error;
    return new Response(BLANK, { headers: { "Content-Type": "image/svg+xml" } }); // until its explorer is live
  }
}

addEventListener("install", (event) => event.waitUntil(Promise.all(FIRST.map(fetchAndKeep)).then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(dropEarlierFiles().then(() => clients.claim())));
addEventListener("fetch", (event) => {
  const path = event.request.method === "GET" && pathOf(event.request.url);
  // JupyterLite's lock file has no digest in its name, and must match JupyterLite's own files.
  if (!path || path.endsWith("pyodide-lock.json")) return;
  event.respondWith(isPage(path) ? page(path, event.request) : file(path, event));
});
