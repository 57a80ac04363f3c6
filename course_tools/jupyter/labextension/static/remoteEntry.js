// A JupyterLab extension. JupyterLab shows a picture without its description, and this adds it:
// from the output's metadata if it was stored, or from the cell's if it has just been plotted.
{
  const describe = (app, image) => {
    const notebooks = [...app.shell.widgets("main")].filter((widget) => widget.content?.widgets);
    const cell = notebooks.flatMap((notebook) => notebook.content.widgets).find(({ node }) => node?.contains(image));
    const outputs = cell?.model?.outputs?.toJSON() ?? [];
    const stored = outputs.find(({ data }) => data?.["image/png"] && image.src.endsWith(String(data["image/png"]).trim().slice(-200)));
    const alt = stored?.metadata?.["image/png"]?.alt ?? cell?.model?.getMetadata("alt");
    if (typeof alt === "string") image.alt = alt;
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
    },
  };

  // What JupyterLab expects of a prebuilt extension. It imports nothing, so it needs no bundler.
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["course-lib"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
}
