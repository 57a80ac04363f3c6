// An explorer behind plain HTML controls. `ask` carries a request to web.py, and gives its answer.

import { element } from "../../element.js";
import { chooseFile, showView } from "./view.js";

// Gives the input, and a function that shows a value on it.
function addControl(row, { kind, label, low, high, step, options, texts }, moved) {
  const box = element(row, "label", { textContent: label, className: `course-${kind}` });
  if (kind === "switch") {
    const input = element(box, "input", { type: "checkbox", onchange: () => moved(input.checked) });
    box.prepend(input);
    return [input, (value) => (input.checked = value)];
  }
  if (["choice", "text", "suggesting"].includes(kind)) {
    const input = kind === "choice" ? element(box, "select", { ariaLabel: label }) : element(box, "input", { type: "text" });
    if (kind === "suggesting") input.setAttribute("list", element(row, "datalist", { id: `list-${Math.random()}` }).id);
    input.onchange = () => moved(input.value);
    for (const option of options) input.add(new Option(option));
    return [input, (value) => (input.value = value)];
  }
  const range = kind === "rungs" ? { min: 0, max: options.length - 1, step: 1 } : { min: low, max: high, step };
  const input = element(box, "input", { type: "range", ariaLabel: label, ...range });
  const readout = element(box, "span", { className: "course-readout", ariaHidden: "true" }); // the slider says it
  const show = (value) => {
    input.value = kind === "rungs" ? options.indexOf(value) : value;
    readout.textContent = input.ariaValueText = kind === "rungs" ? texts[input.value] : input.value.replace("-", "−");
  };
  input.oninput = () => {
    const value = kind === "rungs" ? options[input.value] : input.valueAsNumber;
    show(value);
    moved(value);
  };
  return [input, show];
}

// Shows the controls, disabled until `wake`. `whenSettled` hears when the reader has changed the result.
export function showExplorer(figure, ask, whenSettled) {
  const { alt, controls } = JSON.parse(figure.dataset.explorer);
  const state = { frame: {}, alt, result: "", message: "", remark: "", handles: {}, edit: { serial: 0, points: [] } };
  const events = new EventTarget();
  const inputs = new Map();
  const chosen = {}; // the reader's values and file, which a new Python must be told again
  let [pending, busy] = [{}, true];

  // One request is under way at a time. What happens meanwhile is merged, so no frames queue up.
  async function send(more) {
    pending = { ...pending, ...more };
    if (busy || !Object.keys(pending).length) return;
    const request = pending;
    [pending, busy] = [{}, true];
    const { reply, points } = await ask(request, request.upload && chosen.file);
    if (!reply?.frame) return; // Python was stopped, and nothing more is sent until `wake`
    busy = false;
    chosen.values = reply.values;
    for (const name of ["handles", "alt", "result", "message", "remark"]) model.set(name, reply[name]);
    model.set("frame", { ...reply.frame, points });
    for (const [name, [input, show]] of inputs) {
      input.disabled = reply.disabled.includes(name);
      input.list?.replaceChildren(...reply.suggestions.map((text) => new Option(text, text)));
      const typing = input.type === "text" && input === document.activeElement;
      if (!(name in (pending.values ?? {})) && !typing) show(reply.values[name]);
    }
    send({});
  }

  const model = {
    get: (name) => state[name],
    set(name, value) {
      state[name] = value;
      events.dispatchEvent(new Event(`change:${name}`));
      if (name === "edit" || name === "room") send({ [name]: value });
    },
    save_changes() {},
    on: (name, callback) => events.addEventListener(name, callback),
    off: (name, callback) => events.removeEventListener(name, callback),
  };

  // The controls stand below the picture, so that a hand on them does not hide it.
  const room = element(figure, "div", { className: "course-room" });
  const row = element(figure, "div", { className: "course-controls" });
  const button = (textContent, properties) => element(row, "button", { textContent, disabled: true, ...properties });
  for (const [name, control] of Object.entries(controls)) {
    if (control.kind === "upload") button(control.label, { className: "widget-upload" });
    if (control.kind === "upload" || control.kind === "points") continue;
    const [input, show] = addControl(row, control, (value) => send({ values: { ...pending.values, [name]: value } }));
    inputs.set(name, [Object.assign(input, { disabled: true }), show]);
    show(control.value);
  }
  if (inputs.size) {
    const reset = () => {
      pending = pending.room ? { room: pending.room } : {};
      delete chosen.upload;
      send({ reset: true });
    };
    button("Reset", { onclick: reset });
  }
  if (document.fullscreenEnabled) button("Full screen", { className: "course-full-screen" });

  const view = showView(model, room, whenSettled);
  row.prepend(view.remark); // it must be seen by whoever uses the controls
  const take = (upload, file) => {
    Object.assign(chosen, { upload, file });
    send({ upload });
  };
  view.onButton(".widget-upload", () => chooseFile(view, 20e6, "Keep only the rows and columns that you need.", take));

  return {
    // Call it whenever Python has made this explorer anew.
    async wake() {
      const { values, upload } = chosen;
      [pending, busy] = [{ ...(values && { values }), ...(upload && { upload }) }, false];
      state.edit = { serial: 0, points: [] };
      await send({ room: { width: room.clientWidth, height: null } });
      if (!state.frame.parts && !state.message) return;
      for (const each of row.querySelectorAll("button")) each.disabled = false;
      figure.classList.add("alive");
    },
    sleep() {
      busy = true;
      for (const each of row.querySelectorAll("input, select, button")) each.disabled = true;
    },
    remove: view.remove,
  };
}
