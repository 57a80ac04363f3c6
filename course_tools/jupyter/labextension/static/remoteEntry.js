// A JupyterLab extension that looks after the course's pictures. JupyterLite has it too.
{
  const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

  // The notebook and the cell that hold a part of the page.
  const placeOf = (app, part) => {
    for (const notebook of app.shell.widgets("main")) {
      const cell = notebook.content?.widgets?.find(({ node }) => node?.contains(part));
      if (cell) return { notebook, cell };
    }
    return {};
  };

  // JupyterLab shows a picture without its description, and this adds it: from the output's
  // metadata if it was stored, or from the cell's if it has just been plotted.
  const describe = (app, image) => {
    const { cell } = placeOf(app, image);
    const outputs = cell?.model?.outputs?.toJSON() ?? [];
    const stored = outputs.find(({ data }) => data?.["image/png"] && image.src.endsWith(String(data["image/png"]).trim().slice(-200)));
    const alt = stored?.metadata?.["image/png"]?.alt ?? cell?.model?.getMetadata("alt");
    if (typeof alt === "string") image.alt = alt;
  };

  // An explorer's output holds the picture with which it began, but the cells below it may show
  // results for the reader's own points. So the latest picture is saved in its place. It is put in
  // only as the notebook is written out, since a change to the output would rebuild the explorer.
  const latestStills = new WeakMap(); // for each notebook's model, the pictures by their widgets' ids

  const stillsOf = (model) => {
    if (latestStills.has(model)) return latestStills.get(model);
    const stills = new Map();
    latestStills.set(model, stills);
    const usualJSON = model.toJSON.bind(model);
    const withLatest = (output) => {
      const still = stills.get(output.data?.[WIDGET_VIEW]?.model_id);
      if (!still) return output;
      const { png, alt, width } = still;
      const data = { ...output.data, "image/png": png, "text/plain": `<Explorer: ${alt}>` };
      return { ...output, data, metadata: { ...output.metadata, "image/png": { alt, width } } };
    };
    model.toJSON = () => {
      const content = usualJSON();
      const cells = content.cells.map((cell) => (cell.outputs ? { ...cell, outputs: cell.outputs.map(withLatest) } : cell));
      return { ...content, cells };
    };
    return stills;
  };

  const noteStill = (app, canvas) => {
    const { notebook, cell } = placeOf(app, canvas);
    const place = cell?.outputArea.widgets.findIndex(({ node }) => node.contains(canvas)) ?? -1;
    const id = place >= 0 && cell.model.outputs.get(place).data[WIDGET_VIEW]?.model_id;
    if (!id) return;
    const png = canvas.toDataURL("image/png").split(",")[1];
    const width = Math.round(canvas.width / Math.max(1, devicePixelRatio));
    stillsOf(notebook.model).set(id, { png, alt: canvas.getAttribute("aria-label"), width });
    notebook.model.dirty = true;
    notebook.model.contentChanged.emit();
  };

  const plugin = {
    id: "course-lib:descriptions",
    autoStart: true,
    activate(app) {
      const describeNew = (changes) => {
        for (const node of changes.flatMap((change) => [...change.addedNodes])) {
          if (!(node instanceof Element)) continue;
          for (const image of [node, ...node.querySelectorAll("img")]) {
            if (image.matches(".jp-RenderedImage img:not([alt])")) describe(app, image);
          }
        }
      };
      new MutationObserver(describeNew).observe(document.body, { subtree: true, childList: true });
      document.addEventListener("course-picture-changed", ({ detail }) => noteStill(app, detail));
    },
  };

  // What JupyterLab expects of a prebuilt extension. It imports nothing, so it needs no bundler.
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["course-lib"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
}
