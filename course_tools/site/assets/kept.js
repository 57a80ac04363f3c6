// The files that this browser keeps, so that the book works without a network.

export class KeptFiles {
  // `root` is the site's address, and `listing` has each file's digest and size, by its path.
  constructor(root, listing) {
    this.root = root;
    this.listing = listing;
  }

  // The file's path in the site, if it is one that we keep.
  pathOf(address) {
    const url = new URL(address, location.href);
    const plain = url.origin + url.pathname;
    const path = plain.startsWith(this.root) && (decodeURIComponent(plain.slice(this.root.length)) || "index.html");
    return Object.hasOwn(this.listing, path) ? path : null;
  }

  async get(path) {
    return (await this.shelf())?.match(this.keyOf(path));
  }

  async keep(path, response) {
    if (response.ok) await (await this.shelf())?.put(this.keyOf(path), response);
  }

  async dropEarlierFiles() {
    const cache = await this.shelf();
    const current = new Set(Object.keys(this.listing).map((path) => new URL(this.keyOf(path)).href));
    for (const request of await cache.keys()) if (!current.has(request.url)) await cache.delete(request);
  }

  keyOf(path) {
    return `${this.root}${path}?${this.listing[path].digest}`;
  }

  // There is no cache on plain http, nor in some private windows.
  async shelf() {
    return self.caches?.open(`course-book ${this.root}`).catch(() => null);
  }
}
