// The two CodeMirror editors, and the marks that each of them can show.

import { javascript } from "@codemirror/lang-javascript";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lua } from "@codemirror/legacy-modes/mode/lua";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup, minimalSetup } from "codemirror";

/** Decorations that stay until they are replaced, or the text changes. */
function decorations() {
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (shown, { effects, docChanged }) =>
      effects.find((effect) => effect.is(replace))?.value ?? (docChanged ? Decoration.none : shown),
    provide: (self) => EditorView.decorations.from(self),
  });
  return {
    field,
    show: (view, ranges) => view.dispatch({ effects: replace.of(Decoration.set(ranges, true)) }),
  };
}

const lights = decorations();
const notes = decorations();

/** A finger cannot hover, and neither can a keyboard, so the cursor points too. */
function pointing(onPoint) {
  const report = (view, offset) => onPoint(view.state.doc.lineAt(offset), offset);
  return [
    EditorView.domEventHandlers({
      mousemove: ({ clientX: x, clientY: y }, view) => void report(view, view.posAtCoords({ x, y }, false)),
    }),
    EditorView.updateListener.of(({ view, state, selectionSet, docChanged }) => {
      if (selectionSet && !docChanged) queueMicrotask(() => report(view, state.selection.main.head));
    }),
  ];
}

function editor(parent, label, onPoint, extensions) {
  const common = [
    lights.field,
    pointing(onPoint),
    syntaxHighlighting(classHighlighter),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
  return new EditorView({ parent, extensions: [common, extensions] });
}

export function luaEditor(parent, { onPoint, onEdit, onRun }) {
  return editor(parent, "Lua", onPoint, [
    basicSetup,
    StreamLanguage.define(lua),
    lintGutter(),
    notes.field,
    Prec.high(keymap.of([{ key: "Mod-Enter", run: onRun, preventDefault: true }])),
    EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
  ]);
}

export function javascriptViewer(parent, { onPoint }) {
  return editor(parent, "JavaScript", onPoint, [
    minimalSetup,
    lineNumbers(),
    javascript(),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ inputmode: "none" }),
  ]);
}

export function replaceText(view, text) {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

/** Lights up stretches of text, and faintly the lines of others. */
export function light(view, stretches, surroundings) {
  const starts = new Set(surroundings.map(({ line }) => view.state.doc.line(line).from));
  const marks = [
    ...[...starts].map((start) => Decoration.line({ class: "lit-line" }).range(start)),
    ...stretches
      .filter(({ from, to }) => from < to)
      .map(({ from, to }) => Decoration.mark({ class: "lit" }).range(from, to)),
  ];
  lights.show(view, marks);
}

export function reveal(view, { from }, y = "nearest") {
  view.dispatch({ effects: EditorView.scrollIntoView(from, { y, yMargin: 40, xMargin: 80 }) });
}

export function showFindings(view, findings) {
  const { doc } = view.state;
  const offsetOf = (line, column) =>
    Math.min(doc.line(Math.min(line, doc.lines)).from + column - 1, doc.length);
  const diagnostics = findings.map(({ line, column, endLine, endColumn, code, message, hint }) => ({
    from: offsetOf(line, column),
    to: offsetOf(endLine, endColumn),
    severity: code === "unused-local" ? "warning" : "error",
    message: hint ? `${message}: ${hint}` : message,
    source: code,
  }));
  view.dispatch(setDiagnostics(view.state, diagnostics));
  // A tooltip needs a mouse, so each line also shows its first finding after its text.
  const byLine = new Map(
    diagnostics.toReversed().map((diagnostic) => [doc.lineAt(diagnostic.from).from, diagnostic]),
  );
  const noteOf = ([start, { severity, message }]) =>
    Decoration.line({ attributes: { "data-note": message, "data-severity": severity } }).range(start);
  notes.show(view, [...byLine].map(noteOf));
}
