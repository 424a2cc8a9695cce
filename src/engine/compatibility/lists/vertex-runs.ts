// Most of a display list is vertices. Those of one primitive are assembled once, when the list is closed.
import type { Context } from '../../model/context.js';
import { WORDS_PER_CURRENT_VALUE as WORDS } from '../../model/vertex-array.js';
import { stateOf } from '../state.js';
import { setConventional } from '../vertices/current.js';
import { Location } from '../vertices/locations.js';
import type { Step } from './state.js';

interface Setting {
  readonly location: number;
  readonly values: readonly number[];
}

type SettingStep = Step & { setting?: Setting };

export function settingStep(location: number, values: readonly number[]): Step {
  const step: SettingStep = (context) => setConventional(context, location, values);
  step.setting = { location, values };
  return step;
}

/** An array for each attribute that `tail` sets, all of which `head` must have set too. */
function assemble(head: readonly Setting[], tail: readonly Setting[], count: number): Map<number, Int32Array> {
  const current = new Map(head.map(({ location, values }) => [location, values]));
  const varying = [...new Set(tail.map(({ location }) => location))];
  const floats = varying.map(() => new Float32Array(count * WORDS));
  let at = 0;
  for (const { location, values } of tail) {
    current.set(location, values);
    if (location !== Location.position) continue;
    varying.forEach((each, index) => {
      floats[index][at + 3] = 1;
      floats[index].set(current.get(each)!, at);
    });
    at += WORDS;
  }
  return new Map(varying.map((location, index) => [location, new Int32Array(floats[index].buffer)]));
}

function setAll(context: Context, settings: readonly Setting[]): void {
  for (const { location, values } of settings) setConventional(context, location, values);
}

/** Until each attribute has been set once, vertices take values from outside the list, so those settings run singly. */
function runStep(settings: readonly Setting[]): Step {
  const firsts = new Map(settings.map(({ location }, index) => [location, index] as const).reverse());
  const split = Math.max(...firsts.values()) + 1;
  const [head, tail] = [settings.slice(0, split), settings.slice(split)];
  const count = tail.filter(({ location }) => location === Location.position).length;
  const arrays = assemble(head, tail, count);
  const lasts = [...new Map(tail.map((setting) => [setting.location, setting])).values()];
  return (context) => {
    const { gate, assembler } = stateOf(context);
    if (!gate.isInsidePrimitive || count === 0) return setAll(context, settings);
    setAll(context, head);
    assembler.addVertices(count, arrays, () => setAll(context, lasts));
  };
}

/** The same steps, with each run of those that set attributes made into one. */
export function joinVertexRuns(steps: readonly SettingStep[]): Step[] {
  const joined: Step[] = [];
  let run: Setting[] = [];
  steps.forEach((step, index) => {
    if (!step.setting) return void joined.push(step);
    run.push(step.setting);
    if (steps[index + 1]?.setting) return;
    joined.push(run.length > 1 ? runStep(run) : step);
    run = [];
  });
  return joined;
}
