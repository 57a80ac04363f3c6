// Check and Another, for every practice form that is or will be on the page.

import { python, showWaiting } from "./python.js";

export function answerPractice(page) {
  async function ask(form, more) {
    const status = form.querySelector("[role=status]");
    const wait = () => showWaiting(status, "");
    const answer = python.ask({ kind: "practice", ...form.dataset, ...more });
    page.onrefresh.push(wait);
    wait();
    const { reply } = await answer;
    page.onrefresh.splice(page.onrefresh.indexOf(wait), 1);
    status.textContent = reply ? (reply.verdict ?? "") : "Python is not running. Try again.";
    return reply;
  }

  document.addEventListener("submit", (event) => {
    if (!event.target.matches(".practice")) return;
    event.preventDefault();
    ask(event.target, { entries: Object.fromEntries(new FormData(event.target)) });
  });

  document.addEventListener("click", async ({ target }) => {
    if (!target.matches(".practice .another")) return;
    const place = target.form.parentElement;
    const reply = await ask(target.form, {});
    if (!reply || !target.isConnected) return;
    target.form.outerHTML = reply.html;
    Object.assign(place.querySelector(".practice p"), { tabIndex: -1 }).focus(); // the new question
  });
}
