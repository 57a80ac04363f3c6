// CodeMirror, in the place of a cell's highlighted text. It is large, so page.js imports this late.

import { Decoration, EditorView, HighlightStyle, Transaction, defaultKeymap, history, historyKeymap } from "../codemirror/codemirror.js";
import { indentUnit, keymap, placeholder, pythonLanguage, syntaxHighlighting, tags } from "../codemirror/codemirror.js";

// The classes are Pygments' own for these tokens, so that cells.css colours both alike.
const tokenClasses = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool], class: "k" },
  { tag: tags.string, class: "s" },
  { tag: tags.number, class: "m" },
  { tag: tags.comment, class: "c" },
  { tag: tags.definition(tags.variableName), class: "nf" },
]);

// Indentation is part of Python, so the rest of a wrapped line hangs further in than its start.
const hanging = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const lines = Array.from({ length: doc.lines }, (_, k) => doc.line(k + 1));
  const style = (text) => `--hang: ${text.search(/\S|$/) + 2}ch`;
  return Decoration.set(lines.map(({ from, text }) => Decoration.line({ attributes: { style: style(text) } }).range(from)));
});

// Gives a function that replaces the editor's text. Ctrl+Z does not take back what another tab wrote.
export function makeEditor(parent, { text, label, onchange, onrun }) {
  const run = () => Boolean(onrun());
  const view = new EditorView({
    doc: text,
    extensions: [
      pythonLanguage,
      syntaxHighlighting(tokenClasses),
      indentUnit.of("    "),
      history(),
      EditorView.lineWrapping,
      hanging,
      placeholder("Your code"),
      // Tab is left to move the focus. Enter indents, and so do Ctrl+] and Ctrl+[.
      keymap.of([{ key: "Shift-Enter", run }, { key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of((update) => update.docChanged && onchange(update.state.doc.toString())),
    ],
  });
  parent.replaceChildren(view.dom);
  return (insert, isOwn) => {
    const changes = { from: 0, to: view.state.doc.length, insert };
    view.dispatch({ changes, annotations: Transaction.addToHistory.of(isOwn) });
  };
}
