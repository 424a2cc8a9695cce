// A draw's shaders, and one invocation's way through them.
import type { ShaderText, UniformValue } from '../../../inspect/replay/describe.js';
import type { Trace, TraceEntry } from '../../../inspect/replay/tracer.js';
import { button, element } from '../dom.js';
import { note } from '../panels.js';
import { Stepper } from '../stepper.js';
import { operandsOf, type Operand } from './operands.js';
import { SourceView } from './source-view.js';
import { valueElement } from './values.js';

const INVITATION = 'Click a pixel of the picture, or a row of Vertices, to step through its shader.';

const titleOf = ({ stage, isGenerated }: ShaderText): string =>
  `${stage.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`)} shader${isGenerated ? ', from fixed-function state' : ''}`;

export class ShaderPane {
  readonly root: HTMLElement;
  readonly stepper = new Stepper('step', ['First step', '‹ Step back', 'Step ›', 'Last step'], () => this.showStep());
  private shaders: ShaderText[] = [];
  private uniforms: UniformValue[] = [];
  private trace: Trace = { sources: [], entries: [] };
  /** The entries that one steps through. Inputs show only as operands. */
  private steps: TraceEntry[] = [];
  private shownSource = -1;
  private readonly choice = element('select', { 'aria-label': 'Shader' });
  private readonly subject = element('span', { class: 'subject' });
  private readonly source = new SourceView((line) => this.goToLine(line));
  private readonly card = element('div', { class: 'step-card', 'aria-live': 'polite' });

  constructor() {
    const tools = element('div', { class: 'tools' }, this.choice, this.subject);
    this.root = element('div', { class: 'shader-pane' }, tools, this.stepper.root, this.source.root, this.card);
    this.choice.addEventListener('change', () => this.showChoice());
  }

  show(shaders: ShaderText[], uniforms: UniformValue[]): void {
    Object.assign(this, { shaders, uniforms });
    this.choice.replaceChildren(...shaders.map((shader) => element('option', {}, titleOf(shader))));
    const own = shaders.findLastIndex(({ isGenerated }) => !isGenerated);
    this.choice.selectedIndex = own < 0 ? shaders.length - 1 : own;
    this.say(note(INVITATION));
  }

  /** Drops the trace, and shows words in its place. */
  say(words: HTMLElement): void {
    this.trace = { sources: [], entries: [] };
    this.steps = [];
    this.stepper.reset(0);
    this.stepper.root.hidden = true;
    this.subject.textContent = '';
    this.card.replaceChildren(words);
    this.showChoice();
  }

  private showChoice(): void {
    const text = this.shaders[this.choice.selectedIndex]?.text ?? '';
    const step = this.steps.findLastIndex(({ source }) => this.trace.sources[source].text === text);
    this.shownSource = -1;
    if (step >= 0) this.stepper.go(step);
    else this.source.show(text, null);
  }

  /** It opens at the last step of the program's own code, which is the one that gave the result. */
  follow(trace: Trace, subject: string): void {
    const steps = trace.entries.filter(({ kind }) => kind !== 'input');
    if (steps.length === 0) return this.say(note('The shader assigned nothing there.'));
    Object.assign(this, { trace, steps, shownSource: -1 });
    this.subject.textContent = subject;
    this.stepper.reset(steps.length);
    this.stepper.root.hidden = false;
    const own = steps.findLastIndex(({ source }) => !trace.sources[source].isGenerated);
    this.stepper.go(own < 0 ? Infinity : own);
  }

  /** To the line's next turn, or back to its first. */
  private goToLine(line: number): void {
    const isThere = (step: TraceEntry): boolean => step.line === line && step.source === this.shownSource;
    const next = this.steps.findIndex((step, index) => index > this.stepper.index && isThere(step));
    this.stepper.go(next >= 0 ? next : this.steps.findIndex(isThere));
  }

  private operandRow({ name, type, value, from }: Operand): HTMLElement {
    const origin =
      typeof from === 'string'
        ? element('span', { class: 'note' }, from)
        : button(
            { class: 'link', title: `Go to where ${name} got this value` },
            () => this.stepper.go(this.steps.indexOf(from)),
            `line ${from.line}`,
          );
    return element('div', { class: 'operand' }, element('code', {}, name), valueElement(value, type), origin);
  }

  private showStep(): void {
    const { steps, trace, source } = this;
    const { index } = this.stepper;
    const step = steps[index];
    const isHere = (each: TraceEntry): boolean => each.source === step.source;
    if (step.source !== this.shownSource) {
      const { text } = trace.sources[(this.shownSource = step.source)];
      this.choice.selectedIndex = this.shaders.findLastIndex((shader) => shader.text === text);
      source.show(text, new Set(steps.filter(isHere).map(({ line }) => line)));
    }
    this.stepper.caption = `${index + 1} of ${steps.length}`;
    const operands = operandsOf(trace.entries, trace.entries.indexOf(step), this.uniforms);
    const where = `${step.kind === 'parameter' ? 'a parameter of' : 'in'} ${step.function}(), line ${step.line}`;
    this.card.replaceChildren(
      element(
        'div',
        { class: 'operand result' },
        element('code', {}, element('span', { class: 'tok-keyword' }, step.type), ` ${step.name}`),
        valueElement(step.value, step.type),
        element('span', { class: 'note' }, where),
      ),
      ...(operands.length > 0 ? [element('h2', {}, 'Made from')] : []),
      ...operands.map((operand) => this.operandRow(operand)),
    );
    source.mark(steps.slice(0, index + 1).filter(isHere));
  }
}
