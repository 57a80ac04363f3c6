// The points that can be dragged. They are buttons, so the keyboard reaches them too.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function showHandles(model, root, canvas, listen) {
  const buttons = [];
  const rules = () => model.get("handles");
  const points = () => {
    const edit = model.get("edit");
    return ((edit.serial > rules().serial ? edit : rules()).points ?? []).map((p) => [...p]);
  };
  const send = (next) => {
    model.set("edit", { serial: model.get("edit").serial + 1, points: next });
    model.save_changes();
  };
  const range = (axis) => rules().limits[axis][1] - rules().limits[axis][0];
  const toData = (event) => {
    const { box, limits } = rules();
    const area = canvas.getBoundingClientRect();
    const at = [(event.clientX - area.left) / area.width, (area.bottom - event.clientY) / area.height];
    return at.map((value, axis) => limits[axis][0] + ((value - box[axis]) / box[axis + 2]) * range(axis));
  };

  function move(i, [x, y]) {
    const { limits, gap, free, loose } = rules(); // free points keep their order; loose ones need not
    const next = points();
    const low = loose ? limits[0][0] : (next[i - 1]?.[0] ?? limits[0][0]) + gap;
    const high = loose ? limits[0][1] : (next[i + 1]?.[0] ?? limits[0][1]) - gap;
    next[i] = [(free || loose) && low <= high ? clamp(x, low, high) : next[i][0], clamp(y, ...limits[1])];
    send(next);
  }

  function add([x, y]) {
    const { limits, gap, free, most } = rules();
    const next = points();
    if (!free || next.length >= most) return;
    const taken = [...limits[0], ...next.map((p) => p[0])].some((other) => Math.abs(other - x) < gap);
    if (taken || x !== clamp(x, ...limits[0]) || y !== clamp(y, ...limits[1])) return;
    const i = next.filter((p) => p[0] < x).length;
    next.splice(i, 0, [x, y]);
    send(next);
    buttons[i].focus({ preventScroll: true });
  }

  function remove(i) {
    if (!rules().free || points().length <= 2) return;
    send(points().filter((_, j) => j !== i));
    buttons[Math.min(i, buttons.length - 1)].focus({ preventScroll: true });
  }

  function press(i, event) {
    const all = points();
    const [x, y] = all[i];
    const step = event.shiftKey ? 0.05 : 0.01;
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (arrow) {
      move(i, [x + arrow[0] * step * range(0), y + arrow[1] * step * range(1)]);
    } else if (event.key === "Delete" || event.key === "Backspace") {
      remove(i);
    } else if (event.key === "+" || event.key === "Insert") {
      const neighbour = all[i + 1] ?? all[i - 1];
      add([(x + neighbour[0]) / 2, (y + neighbour[1]) / 2]);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  function newButton(i) {
    const button = root.appendChild(document.createElement("button"));
    button.className = "course-handle";
    button.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
    button.onpointerdown = (event) => button.setPointerCapture(event.pointerId);
    button.onpointermove = (event) => button.hasPointerCapture(event.pointerId) && move(i, toData(event));
    button.onmousedown = keepFocus(button);
    button.ondblclick = () => remove(i);
    button.onkeydown = (event) => press(i, event);
    return button;
  }

  // JupyterLab would move the focus to the cell.
  const keepFocus = (button) => (event) => {
    event.preventDefault();
    event.stopPropagation();
    button?.focus({ preventScroll: true });
  };

  function place() {
    const { box, limits, free, loose } = rules();
    const all = points();
    while (buttons.length > all.length) buttons.pop().remove();
    while (buttons.length < all.length) buttons.push(newButton(buttons.length));
    all.forEach((point, i) => {
      [buttons[i].style.left, buttons[i].style.bottom] = point.map(
        (value, axis) => `${100 * (box[axis] + (box[axis + 2] * (value - limits[axis][0])) / range(axis))}%`,
      );
      const help = free ? "Arrow keys move it, + adds a point, Delete removes it." : `${loose ? "Arrow" : "Up and down"} keys move it.`;
      buttons[i].title = buttons[i].ariaLabel = `Handle ${i} at ${point.map((v) => v.toPrecision(3)).join(", ")}. ${help}`;
    });
  }

  canvas.onclick = (event) => rules().free && add(toData(event));
  listen("handles", place);
  listen("edit", place);
}
