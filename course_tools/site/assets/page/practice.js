// Check and Another, for every practice form that is or will be on the page.

import { python, showWaiting } from "./python.js";

const entriesOf = (form) => Object.fromEntries(new FormData(form));

export function answerPractice(page) {
  async function ask(form, more) {
    const status = form.querySelector("[role=status]");
    const wait = () => showWaiting(status, "");
    const entries = entriesOf(form);
    const answer = python.ask({ kind: "practice", ...form.dataset, ...more });
    page.onrefresh.push(wait);
    wait();
    const { reply } = await answer;
    page.onrefresh.splice(page.onrefresh.indexOf(wait), 1);
    const isUnchanged = JSON.stringify(entries) === JSON.stringify(entriesOf(form));
    if (reply) status.textContent = isUnchanged ? (reply.verdict ?? "") : "";
    else status.textContent = "Python is not running. Try again.";
    return reply;
  }

  document.addEventListener("submit", (event) => {
    if (!event.target.matches(".practice")) return;
    event.preventDefault();
    ask(event.target, { entries: entriesOf(event.target) });
  });

  // A verdict holds only for the entries that were checked.
  document.addEventListener("input", ({ target }) => target.closest(".practice")?.querySelector("[role=status]").replaceChildren());

  document.addEventListener("click", async ({ target }) => {
    if (!target.matches(".practice .another")) return;
    const place = target.form.parentElement;
    const reply = await ask(target.form, {});
    if (!reply || !target.isConnected) return;
    target.form.outerHTML = reply.html;
    Object.assign(place.querySelector(".practice p"), { tabIndex: -1 }).focus(); // the new question
  });
}
