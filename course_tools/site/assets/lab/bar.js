// The bar above JupyterLite. Its menus ignore taps, so what a student must be able to do has a button.

import { element } from "../../../element.js";

// `actions` has each button's function by its name. A button rests until its action has ended.
function addButtons(parent, actions) {
  for (const [textContent, action] of Object.entries(actions)) {
    const button = element(parent, "button", { textContent });
    button.onclick = async () => {
      button.disabled = true;
      try {
        await action();
      } finally {
        button.disabled = false;
      }
    };
  }
}

// Gives a function that shows some words and buttons below the bar, or with no words removes them.
export function showBar(actions) {
  const top = Object.assign(document.createElement("div"), { className: "course-top" });
  addButtons(element(top, "nav", { className: "course-bar", ariaLabel: "Course" }), actions);
  const notice = element(top, "div", { className: "course-notice", role: "status" });
  document.body.prepend(top);
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--course-top", `${top.offsetHeight}px`);
    dispatchEvent(new Event("resize")); // JupyterLab then lays itself out again
  }).observe(top);

  return (words, noticeActions = {}) => {
    if (words === notice.firstChild?.textContent) return;
    notice.replaceChildren();
    if (!words) return;
    element(notice, "span", { textContent: words });
    addButtons(notice, noticeActions);
  };
}
