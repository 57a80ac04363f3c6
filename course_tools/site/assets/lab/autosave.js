// Saves a document a second after it is typed in, and at once when a cell starts or ends.
//
// JupyterLab's own autosave would also store a notebook that was only opened, which hides the course's
// corrections to it. Its saving also asks, in a dialog, which of two tabs' work to throw away. So every
// save is made here: it first takes up whatever has been stored since this tab last looked.

import { documentOf } from "./documents.js";

const PAUSE = 1000; // milliseconds; a chapter is too large to be written at every key
const RETRY = 3000;

let latestTurn = Promise.resolve();

// One job at a time, in all the tabs. Plain http has no locks, and there it holds for this tab only.
export function inTurn(job) {
  const locked = () => (navigator.locks ? navigator.locks.request("course-work", job) : job());
  latestTurn = latestTurn.then(locked, locked);
  return latestTurn;
}

// Gives null if there is no such file, or if a notebook is asked for and the file is damaged or half uploaded.
export async function stored(contents, path, options) {
  try {
    const file = await contents.get(path, options);
    return options.type === "notebook" && !file.content?.cells ? null : file;
  } catch (error) {
    if (error.response?.status === 404 || ["SyntaxError", "InvalidCharacterError"].includes(error.name)) return null;
    throw error;
  }
}

export class Saver {
  // `onchange` hears when `failure` or the document's edition may have changed.
  constructor(context, contents, onchange) {
    Object.assign(this, { context, contents, onchange, document: documentOf(context) });
    this.failure = null; // why the last save did not succeed
    this.timer = null;
    if (!this.document) return;
    this.base = this.document.read(); // what was stored when this tab last read or wrote it
    this.baseTime = context.contentsModel.last_modified;
    this.savedWork = this.document.work(this.base); // what this tab showed then
    this.hasChanged = false;

    context.save = () => inTurn(() => this.exchange(true));
    context.model.contentChanged.connect(() => {
      this.hasChanged = true;
      this.timer ??= setTimeout(() => this.saveNow(), PAUSE);
    });
    context.sessionContext.statusChanged.connect(() => this.hasChanged && this.saveNow());
  }

  // Takes up what is newer, and saves if there is anything to save. Gives whether that succeeded.
  async saveNow() {
    clearTimeout(this.timer);
    this.timer = null;
    await inTurn(() => this.exchange(false)).catch(() => {}); // `failure` says why
    return !this.failure;
  }

  async exchange(isAskedFor) {
    if (!this.document || this.context.isDisposed) return;
    try {
      const theirs = await this.newer();
      // Nothing is awaited from here until the content has been read, so no key can come between.
      const { work, read } = this.document;
      const hasOwnWork = isAskedFor || (this.hasChanged && work(read()) !== this.savedWork);
      if (theirs) this.takeUp(theirs);
      if (hasOwnWork) await this.write();
      else this.agree(theirs ? work(read()) : this.savedWork);
      this.failure = null;
    } catch (error) {
      this.failure = error.message || String(error);
      this.timer ??= setTimeout(() => this.saveNow(), RETRY);
      throw error;
    } finally {
      this.onchange();
    }
  }

  // The stored file, if someone else has written it.
  async newer() {
    const { contents, context } = this;
    const facts = await stored(contents, context.path, { content: false }); // this needs no network
    if (!facts || facts.last_modified === this.baseTime) return null;
    return stored(contents, context.path, { ...this.document.options, content: true });
  }

  takeUp({ content, last_modified }) {
    const { typed, takeUp } = this.document;
    if (typed(content) !== typed(this.base)) takeUp(this.base, content);
    Object.assign(this, { base: content, baseTime: last_modified });
  }

  async write() {
    const { options, read, work } = this.document;
    const content = read();
    const { last_modified } = await this.contents.save(this.context.path, { ...options, content });
    Object.assign(this, { base: content, baseTime: last_modified, savedWork: work(content) });
    if (work(read()) === this.savedWork) this.agree(this.savedWork);
  }

  // What this tab shows is now stored.
  agree(work) {
    Object.assign(this, { savedWork: work, hasChanged: false });
    this.context.model.dirty = false;
  }
}

// `listener` hears whenever a file may have been written, in this tab or in another.
export function watchStorage(contents, listener) {
  const tabs = new BroadcastChannel("course-work");
  // Told as if it had happened here, so that an open document follows its file to a new name.
  tabs.onmessage = ({ data }) => (data.type === "rename" ? contents.fileChanged.emit({ ...data, isHearsay: true }) : listener());
  contents.fileChanged.connect((_, { type, oldValue, newValue, isHearsay }) => {
    if (!isHearsay) tabs.postMessage({ type, oldValue: { path: oldValue?.path }, newValue: { path: newValue?.path } });
    listener();
  });
  // Work is handed over on leaving a tab; and one that was frozen has heard nothing meanwhile.
  for (const kind of ["blur", "focus", "visibilitychange"]) addEventListener(kind, listener);
}
