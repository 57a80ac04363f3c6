// The button at each "Now change this". It makes the change, and shows the outcome beside itself.

import { element } from "../../../element.js";
import { noticesFor } from "./notices.js";
import { showWaiting } from "./python.js";
import { keepingInPlace, offer } from "./steady.js";

export function showTryIt(box, page) {
  const change = JSON.parse(box.dataset.change);
  const [changed, example] = [page.cells[change.changed], page.cells[change.example]];
  const tried = (text) => text.replace(change.old, () => change.new);
  let before = changed.original; // the text to go back to
  let isRunning = false;
  const isMade = () => changed.text === tried(before);

  async function tryIt() {
    if (!isMade() && !changed.text.includes(change.old)) {
      outcome.textContent = "You have edited that part of the cell above. Press Undo there, or make the change by hand.";
      return;
    }
    if (!isMade()) before = changed.text;
    keepingInPlace(box, () => changed.setText(tried(before)));
    isRunning = true;
    const running = page.run(example);
    refresh();
    const reply = await running;
    isRunning = false;
    if (reply && isMade()) {
      outcome.innerHTML = reply.html;
      const others = example.sources.filter((cell) => cell.isEdited && cell !== changed);
      outcome.prepend(...noticesFor({ changed: others, errors: {} }, page.cells));
    }
    if (!reply || reply.isOffline) outcome.textContent = example.status.textContent;
    refresh();
    const { top } = box.getBoundingClientRect();
    if (top > 0 && top < innerHeight) outcome.scrollIntoView({ block: "nearest" }); // unless the reader has gone on
  }

  function undo() {
    keepingInPlace(box, () => changed.setText(before));
    page.follow(changed);
    start.focus();
  }

  function refresh() {
    offer(back, isMade());
    offer(stop, isRunning);
    if (!isMade()) outcome.replaceChildren();
    if (isRunning) showWaiting(waiting, "Running…");
    else waiting.replaceChildren();
  }

  const tools = element(box, "div", { className: "tools" });
  const start = element(tools, "button", { textContent: "Try it", onclick: tryIt });
  const stop = element(tools, "button", { textContent: "Stop", onclick: () => keepingInPlace(box, () => page.stop()) });
  const waiting = element(tools, "span", { className: "waiting" });
  const back = element(tools, "button", { textContent: "Undo", onclick: undo, className: "undo" });
  const outcome = element(box, "div", { className: "outputs", role: "status" });
  page.onrefresh.push(refresh);
  refresh();
}
