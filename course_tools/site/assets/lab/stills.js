// JupyterLite has no server, so this does in the page what server_extension.py does there: an
// explorer is saved as its picture, without the link to a widget that dies with the kernel.

export function withStills(notebook) {
  const copy = structuredClone(notebook);
  for (const { data } of copy.cells.flatMap((cell) => cell.outputs ?? [])) {
    if (/^<(Explorer|Practice): /.test(data?.["text/plain"])) delete data["application/vnd.jupyter.widget-view+json"];
  }
  return copy;
}

export function saveWithStills(contents) {
  const save = contents.save.bind(contents);
  contents.save = (path, model) => save(path, model?.content?.cells ? { ...model, content: withStills(model.content) } : model);
}
