// Shows a context's device work to tapes. The device is wrapped only while there is one, so it costs nothing otherwise.
import { factsOf } from '../../../engine/codegen/shader-facts.js';
import { deviceOf, type Drawing } from '../../../engine/commands/device-of.js';
import { getDevice } from '../../../engine/device/index.js';
import type { DrawCall, DrawState, Settings, StageProgram } from '../../../engine/device/types.js';
import type { Context } from '../../../engine/model/context.js';
import type { ProgramImage } from '../../../engine/model/program-image.js';
import { recipeOf, type ProgramRecipe } from '../format/programs.js';
import type { Draw, Work } from '../format/work.js';

/** Called before the work. What it gives is called if the device then accepts it. */
export type WorkWatcher = (work: Work) => (() => void) | null;

const watchers = new WeakMap<Settings, Set<WorkWatcher>>();
const wrappings = new WeakMap<Drawing, { watches: number; unwrap(): void }>();
/** What a sanitizer gives the device in the place of a piece of work is no part of the program's. */
let isInsideWork = false;

const programOf = ({ uniforms }: StageProgram): ProgramRecipe => recipeOf((uniforms as ProgramImage).linked);

function drawOf(state: DrawState, call: DrawCall): Draw {
  const stages = Object.entries(state.executable) as [string, StageProgram][];
  return {
    kind: 'draw',
    programs: Object.fromEntries(stages.map(([name, stage]) => [name, programOf(stage)])),
    uniforms: Object.fromEntries(stages.map(([name, stage]) => [name, stage.uniforms.words])),
    state,
    call,
    hasEffects: stages.some(([, { shader }]) => factsOf(shader).hasEffects),
    loopBudget: state.settings.loopBudget,
  };
}

function perform(settings: Settings, describe: () => Work, run: () => void): void {
  const watching = watchers.get(settings);
  if (!watching?.size || isInsideWork) return run();
  const work = describe();
  const endings = [...watching].map((watcher) => watcher(work));
  isInsideWork = true;
  try {
    run();
  } finally {
    isInsideWork = false;
  }
  for (const end of endings) end?.();
}

function wrap(device: Drawing): () => void {
  const { draw, dispatch, clear, blit } = device;
  device.draw = (state, call) =>
    perform(
      state.settings,
      () => drawOf(state, call),
      () => draw.call(device, state, call),
    );
  device.dispatch = (request) => {
    const { settings, program, resources, groups } = request;
    const rest = { uniforms: program.uniforms.words, resources, groups, loopBudget: settings.loopBudget };
    perform(
      settings,
      () => ({ kind: 'dispatch', program: programOf(program), ...rest }),
      () => dispatch.call(device, request),
    );
  };
  device.clear = (settings, surface, area, texel, mask) =>
    perform(
      settings,
      () => ({ kind: 'clear', surface, area, texel, mask }),
      () => clear.call(device, settings, surface, area, texel, mask),
    );
  device.blit = (request) =>
    perform(
      request.settings,
      () => ({ kind: 'blit', ...request }),
      () => blit.call(device, request),
    );
  return () => Object.assign(device, { draw, dispatch, clear, blit });
}

/** Watches a context's work, until the function that this gives is called. */
export function watchDevice(context: Context, watcher: WorkWatcher): () => void {
  const { deviceSettings: settings } = context;
  const held = [...new Set([deviceOf(context), getDevice()])].map((device) => {
    if (!wrappings.get(device)?.watches) wrappings.set(device, { watches: 0, unwrap: wrap(device) });
    wrappings.get(device)!.watches++;
    return wrappings.get(device)!;
  });
  if (!watchers.has(settings)) watchers.set(settings, new Set());
  watchers.get(settings)!.add(watcher);
  return () => {
    watchers.get(settings)!.delete(watcher);
    for (const wrapping of held) if (--wrapping.watches === 0) wrapping.unwrap();
  };
}
