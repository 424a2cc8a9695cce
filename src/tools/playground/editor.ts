import { autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { cpp } from '@codemirror/legacy-modes/mode/clike';
import { Compartment, StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { completeGlNames } from './completion.js';
import type { Language } from './lesson.js';

const setMarks = StateEffect.define<DecorationSet>();

/** Marked lines belong to the last run, so an edit removes them. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

function supportFor(language: Language): Extension {
  return [
    language === 'c' ? StreamLanguage.define(cpp) : javascript(),
    autocompletion({ override: [completeGlNames(language)], icons: false }),
  ];
}

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly history = new Compartment();

  constructor(parent: HTMLElement, onEdit: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        this.history.of(history()),
        bracketMatching(),
        syntaxHighlighting(classHighlighter),
        // Mod-Enter is the page's, and Tab is left to move the focus.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
        marks,
        this.language.of([]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Script' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
      ],
    });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings back what was there. */
  set source(text: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  /** Shows another script, which undo must not mix with the last. */
  open(text: string): void {
    this.view.dispatch({ effects: this.history.reconfigure([]) });
    this.source = text;
    this.view.dispatch({ effects: this.history.reconfigure(history()) });
  }

  setLanguage(language: Language): void {
    this.view.dispatch({ effects: this.language.reconfigure(supportFor(language)) });
  }

  mark(current: number | null, failed: number[], blamed: number[] = []): void {
    const { doc } = this.view.state;
    const startOf = (line: number): number => doc.line(Math.max(1, Math.min(line, doc.lines))).from;
    const ranges = [...new Set(failed)].map((line) => Decoration.line({ class: 'failed-line' }).range(startOf(line)));
    for (const line of new Set(blamed)) ranges.push(Decoration.line({ class: 'blamed-line' }).range(startOf(line)));
    if (current !== null) ranges.push(Decoration.line({ class: 'current-line' }).range(startOf(current)));
    const scroll = current === null ? [] : [EditorView.scrollIntoView(startOf(current), { yMargin: 48 })];
    this.view.dispatch({ effects: [setMarks.of(Decoration.set(ranges, true)), ...scroll] });
  }
}
