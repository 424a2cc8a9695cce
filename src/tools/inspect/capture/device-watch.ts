// Shows a context's device work to tapes. The device is wrapped only while there is one, so it costs nothing otherwise.
import { factsOf } from '../../../engine/codegen/shader-facts.js';
import { getDevice } from '../../../engine/device/index.js';
import type { Device, DrawCall, DrawState, Settings, StageProgram } from '../../../engine/device/types.js';
import type { ProgramImage } from '../../../engine/model/program-image.js';
import { recipeOf, type ProgramRecipe } from '../format/programs.js';
import type { Draw, Work } from '../format/work.js';

/** Called before the work. What it gives is called if the device then accepts it. */
export type WorkWatcher = (work: Work) => (() => void) | null;

const watchers = new WeakMap<Settings, Set<WorkWatcher>>();
let watches = 0;
let unwrap: (() => void) | null = null;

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
  if (!watching?.size) return run();
  const work = describe();
  const endings = [...watching].map((watcher) => watcher(work));
  run();
  for (const end of endings) end?.();
}

function wrap(device: Device): () => void {
  const { draw, dispatch, clear, blit } = device;
  device.draw = (state, call) =>
    perform(
      state.settings,
      () => drawOf(state, call),
      () => draw(state, call),
    );
  device.dispatch = (request) => {
    const { settings, program, resources, groups } = request;
    const rest = { uniforms: program.uniforms.words, resources, groups, loopBudget: settings.loopBudget };
    perform(
      settings,
      () => ({ kind: 'dispatch', program: programOf(program), ...rest }),
      () => dispatch(request),
    );
  };
  device.clear = (settings, surface, area, texel, mask) =>
    perform(
      settings,
      () => ({ kind: 'clear', surface, area, texel, mask }),
      () => clear(settings, surface, area, texel, mask),
    );
  device.blit = (request) =>
    perform(
      request.settings,
      () => ({ kind: 'blit', ...request }),
      () => blit(request),
    );
  return () => Object.assign(device, { draw, dispatch, clear, blit });
}

/** Watches the work of the context that has these settings, until the function that this gives is called. */
export function watchDevice(settings: Settings, watcher: WorkWatcher): () => void {
  if (watches++ === 0) unwrap = wrap(getDevice());
  if (!watchers.has(settings)) watchers.set(settings, new Set());
  watchers.get(settings)!.add(watcher);
  return () => {
    watchers.get(settings)!.delete(watcher);
    if (--watches === 0) unwrap!();
  };
}
