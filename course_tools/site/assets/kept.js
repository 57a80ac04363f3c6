// The files that this browser keeps, so that the book works without a network. FILES is put in
// front of this, with each one's digest and size by its path; ROOT is the site's address.

const keyOf = (path) => `${ROOT}${path}?${FILES[path].digest}`;
// There is no cache on plain http, nor in some private windows.
const shelf = async () => self.caches?.open(`course-book ${ROOT}`).catch(() => null);

// The file's path in the site, if it is one that we keep.
function pathOf(address) {
  const url = new URL(address, location.href);
  const plain = url.origin + url.pathname;
  const path = plain.startsWith(ROOT) && (decodeURIComponent(plain.slice(ROOT.length)) || "index.html");
  return Object.hasOwn(FILES, path) ? path : null;
}

const kept = async (path) => (await shelf())?.match(keyOf(path));

async function keep(path, response) {
  if (response.ok) await (await shelf())?.put(keyOf(path), response);
}
