// Where a notebook goes when another is to take its name: an upload, or the course's corrected one.

import { inTurn, stored } from "./autosave.js";
import { textOf } from "./merging.js";

// NAME.earlier.ipynb, or NAME.earlier2.ipynb, and so on.
async function freeName(contents, path) {
  for (let k = 1; ; k++) {
    const name = path.replace(/\.ipynb$/, `.earlier${k > 1 ? k : ""}.ipynb`);
    if (!(await stored(contents, name, { content: false }))) return name;
  }
}

const nameOf = (path) => path.split("/").pop();

// JupyterLite shows the course's notebook only while none is stored under its name.
export async function fetchCorrected({ serviceManager: { contents }, commands }, saver) {
  const { path } = saver.context;
  if (!(await saver.saveNow())) return null;
  const aside = await freeName(contents, path);
  await inTurn(() => contents.rename(path, aside));
  await commands.execute("docmanager:open", { path });
  return `This is the corrected notebook. Your work is in ${nameOf(aside)}, in the tab beside it; copy your answers across.`;
}

// The fingerprint of common/editions.py, which tells whether anyone has typed in a notebook.
async function holdsWork({ cells, metadata }) {
  if (!crypto.subtle) return true; // as on plain http
  const joined = cells.map(textOf).filter((text) => text.trim()).join("\0");
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(joined)));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") !== metadata?.course_lib?.blank;
}

// Yesterday's download may be older than what it replaces. `saveAll` first stores what is open.
export function keepWorkFromUploads(contents, saveAll, say) {
  const save = contents.save.bind(contents);

  async function setAside(path) {
    const earlier = await stored(contents, path, { type: "notebook", format: "json", content: true });
    if (!earlier || !(await holdsWork(earlier.content))) return;
    const aside = await freeName(contents, path);
    await save(aside, { type: "notebook", format: "json", content: earlier.content });
    say(`What ${nameOf(path)} held before your upload is kept as ${nameOf(aside)}.`);
  }

  contents.save = async (path, file) => {
    const isUpload = file?.format === "base64" && file.name?.endsWith(".ipynb");
    if (!isUpload) return save(path, file);
    if (!file.chunk || file.chunk === 1) { // a large file comes in several chunks
      await saveAll();
      await inTurn(() => setAside(path));
    }
    return save(path, file);
  };
}
