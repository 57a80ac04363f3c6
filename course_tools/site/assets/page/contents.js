// The contents, and the search in them. It looks through one file, so it needs no server.

import { element } from "../../../element.js";

const MOST_FOUND = 20;
const AROUND = 60; // characters on each side of a word that was found

const plainly = (text) => text.toLowerCase().replace(/[‐-―-]/g, " ").normalize("NFD").replace(/\p{M}/gu, "");

// The sections that hold every word: first those with the words side by side, and in their titles.
function search(sections, query) {
  const words = plainly(query).split(/\s+/).filter(Boolean);
  const phrase = words.join(" ");
  const found = [];
  for (const section of sections) {
    const [title, text] = (section.plain ??= [section.title, section.text].map(plainly));
    if (!words.every((word) => title.includes(word) || text.includes(word))) continue;
    const times = text.split(phrase).length - 1;
    const score = 10 * title.includes(phrase) + 3 * (times > 0) + Math.log1p(times) - 6 * section.address.startsWith("lecture");
    const at = Math.max(0, text.indexOf(times ? phrase : words[0]));
    found.push({ ...section, score, excerpt: section.text.slice(Math.max(0, at - AROUND), at + phrase.length + AROUND) });
  }
  return found.sort((a, b) => b.score - a.score);
}

export function showContents() {
  const contents = document.getElementById("contents");
  const [input, count, list] = ["input", "[role=status]", ".found"].map((part) => contents.querySelector(part));
  let sections;

  input.oninput = async () => {
    sections ??= fetch(document.documentElement.dataset.search).then((response) => response.json());
    const all = await sections.catch(() => (sections = undefined));
    const isAsked = input.value.trim().length > 1;
    const found = isAsked && all ? search(all, input.value) : [];
    contents.classList.toggle("searching", isAsked);
    count.textContent = !isAsked ? "" : all ? `${found.length} section(s) found` : "The index could not be fetched.";
    list.replaceChildren();
    for (const { address, title, excerpt } of found.slice(0, MOST_FOUND)) {
      const link = element(element(list, "li"), "a", { href: address, textContent: title });
      element(link, "small", { textContent: `…${excerpt}…` });
    }
  };
  contents.onclick = ({ target }) => target.closest("a") && contents.hidePopover?.();
  document.getElementById("to-search").onclick = (event) => {
    event.preventDefault();
    contents.showPopover?.();
    input.focus();
  };
}
