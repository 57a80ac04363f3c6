// Saves a document a second after it is typed in, and at once when a cell starts or ends.
// JupyterLab's own autosave would also store a notebook that was only opened, and a stored
// notebook hides the course's corrections to it.

const PAUSE = 1000; // milliseconds; a chapter is too large to be written at every key

// Gives a function that saves now, if there is anything to save.
export function keepSaved(context) {
  // A save that overlaps another takes the other's writing for a stranger's, and offers to revert.
  // So every save of this document waits for the one before, whether it is ours or the reader's.
  let latest = Promise.resolve();
  function inTurn(job) {
    latest = latest.then(job, job);
    return latest;
  }
  const save = context.save.bind(context);
  context.save = () => inTurn(save);

  const written = () => JSON.stringify(context.model.toJSON().cells ?? context.model.toString());
  let saved = written();
  let hasChanged = false;
  let timer = null;

  async function saveIfChanged() {
    if (!hasChanged || context.isDisposed) return;
    hasChanged = false;
    const now = written();
    if (now === saved) return;
    await save();
    saved = now;
  }
  function saveNow() {
    clearTimeout(timer);
    timer = null;
    return inTurn(saveIfChanged).catch(() => {}); // JupyterLab has shown why it failed
  }

  context.model.contentChanged.connect(() => {
    hasChanged = true;
    timer ??= setTimeout(saveNow, PAUSE);
  });
  context.sessionContext.statusChanged.connect(saveNow);
  document.addEventListener("visibilitychange", saveNow);
  return saveNow;
}
