// CodeMirror, in the place of a cell's highlighted text.

// CodeMirror's own colours, and the classes that cells.css gives to Pygments' same tokens.
const TOKEN_CLASSES = { "#708": "k", "#219": "k", "#a11": "s", "#164": "m", "#940": "c", "#00f": "nf" };

// Gives a function that makes an editor.
async function loadEditor() {
  const cm = await import(address("editor"));
  const { language } = await cm.languages.find(({ name }) => name === "Python").load();
  const styles = cm.defaultHighlightStyle.specs.filter(({ color }) => color in TOKEN_CLASSES);
  const colours = cm.HighlightStyle.define(styles.map(({ tag, color }) => ({ tag, class: TOKEN_CLASSES[color] })));

  // Indentation is part of Python, so the rest of a wrapped line hangs further in than its start.
  const hanging = cm.EditorView.decorations.compute(["doc"], ({ doc }) => {
    const lines = Array.from({ length: doc.lines }, (_, k) => doc.line(k + 1));
    const style = (text) => `--hang: ${text.search(/\S|$/) + 2}ch`;
    return cm.Decoration.set(lines.map(({ from, text }) => cm.Decoration.line({ attributes: { style: style(text) } }).range(from)));
  });

  return (parent, { text, label, onchange, onrun }) => {
    const run = () => Boolean(onrun());
    const view = new cm.EditorView({
      doc: text,
      extensions: [
        language,
        cm.syntaxHighlighting(colours),
        cm.indentUnit.of("    "),
        cm.history(),
        cm.EditorView.lineWrapping,
        hanging,
        cm.placeholder("Your code"),
        // Tab is left to move the focus. Enter indents, and so do Ctrl+] and Ctrl+[.
        cm.keymap.of([{ key: "Shift-Enter", run }, { key: "Mod-Enter", run }, ...cm.defaultKeymap, ...cm.historyKeymap]),
        cm.EditorView.contentAttributes.of({ "aria-label": label }),
        cm.EditorView.updateListener.of((update) => update.docChanged && onchange(update.state.doc.toString())),
      ],
    });
    parent.replaceChildren(view.dom);
    return (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
  };
}
