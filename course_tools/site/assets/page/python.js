// The page's one Python. It starts at the first request, and again after it was stopped or has failed.

export const python = {
  worker: null,
  waiting: new Map(), // for each request under way, the function that takes its answer
  lastId: 0,
  busySince: 0, // when it began the request that it is working on
  progress: null, // of a download: { what, percent }
  failure: null, // why it could not be run
  onchange() {}, // of `progress` or `failure`
  onend() {},

  // Gives { reply, points }, or nothing at all if Python ends first.
  ask(request, file) {
    if (!this.worker) this.start();
    if (!this.worker) return Promise.resolve({});
    if (!this.waiting.size) this.busySince = performance.now();
    return new Promise((done) => {
      this.waiting.set(++this.lastId, done);
      this.worker.postMessage({ id: this.lastId, request, file });
    });
  },

  start() {
    if (location.protocol === "file:") return this.end("the page was opened as a file, not from a web server");
    Object.assign(this, { failure: null, progress: { what: "Python", percent: 0 } });
    this.worker = new Worker(document.documentElement.dataset.worker, { type: "module" });
    this.worker.onerror = (event) => this.end(event.message ?? "its worker did not start");
    this.worker.onmessage = ({ data }) => {
      this.busySince = performance.now();
      if (data.failure) return this.end(data.failure);
      if ("progress" in data) this.progress = data.progress;
      else this.waiting.get(data.id)(data);
      this.waiting.delete(data.id);
      if (!data.id) this.onchange();
    };
    this.onchange();
  },

  // A plain file host cannot give the headers that an interrupt needs, so the worker has to go.
  end(failure = null) {
    this.worker?.terminate();
    Object.assign(this, { worker: null, progress: null, failure });
    for (const done of this.waiting.values()) done({});
    this.waiting.clear();
    this.onchange();
    this.onend();
  },
};

// Shows the download under way in `place`, or else the words.
export function showWaiting(place, words) {
  const { progress } = python;
  if (!progress) return place.replaceChildren(words);
  const what = `Loading ${progress.what}`;
  const bar = Object.assign(document.createElement("progress"), { max: 100, value: progress.percent, ariaLabel: what });
  place.replaceChildren(progress.percent < 100 ? `${what}: ${progress.percent}% ` : `Starting ${progress.what}… `, bar);
}
