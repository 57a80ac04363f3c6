// The browser's half of `Picture`; paint.js and handles.js are put in front of it.

function render({ model, el }) {
  const listeners = [];
  const listen = (name, callback) => {
    listeners.push([`change:${name}`, callback]);
    model.on(`change:${name}`, callback);
    callback();
  };
  const root = el.appendChild(document.createElement("div"));
  const canvas = root.appendChild(document.createElement("canvas"));
  const message = root.appendChild(document.createElement("div"));
  root.className = "course-picture";
  message.className = "course-message";
  message.setAttribute("role", "alert");
  canvas.setAttribute("role", "img");

  listen("alt", () => canvas.setAttribute("aria-label", model.get("alt")));
  listen("message", () => {
    message.textContent = model.get("message");
    root.classList.toggle("failed", Boolean(model.get("message")));
  });
  listen("frame", () => paint(canvas, model.get("size"), model.get("frame")));
  showHandles(model, root, canvas, listen);
  return () => listeners.forEach(([name, callback]) => model.off(name, callback));
}

export default { render };
