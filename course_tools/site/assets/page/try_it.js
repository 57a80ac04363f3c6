// The button at each "Now change this". It makes the change, and shows the outcome beside itself.

import { element } from "../../../element.js";
import { showWaiting } from "./python.js";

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
    keepingInPlace(() => changed.setText(tried(before)));
    isRunning = true;
    const running = page.run(example);
    refresh();
    const reply = await running;
    isRunning = false;
    if (reply && isMade()) outcome.innerHTML = reply.html;
    if (!reply || reply.isOffline) outcome.textContent = example.status.textContent;
    refresh();
    outcome.scrollIntoView({ block: "nearest" });
  }

  function undo() {
    keepingInPlace(() => changed.setText(before));
    page.follow(changed);
    start.focus();
  }

  // The cells above grow and shrink, and not every browser holds the page still by itself.
  function keepingInPlace(action) {
    const { top } = box.getBoundingClientRect();
    action();
    scrollBy(0, box.getBoundingClientRect().top - top);
  }

  function refresh() {
    back.hidden = !isMade();
    stop.hidden = !isRunning;
    if (!isMade()) outcome.replaceChildren();
    if (isRunning) showWaiting(waiting, "Running…");
    else waiting.replaceChildren();
  }

  const tools = element(box, "div", { className: "tools" });
  const start = element(tools, "button", { textContent: "Try it", onclick: tryIt });
  const stop = element(tools, "button", { textContent: "Stop", onclick: () => page.stop() });
  const back = element(tools, "button", { textContent: "Undo", onclick: undo });
  const waiting = element(tools, "span", { className: "waiting" });
  const outcome = element(box, "div", { className: "outputs", role: "status" });
  page.onrefresh.push(refresh);
  refresh();
}
