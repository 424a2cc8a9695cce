// Steps through a shader. The stage is lowered again with code that logs one invocation, and is then really drawn.
import { factsOf } from '../../../engine/codegen/shader-facts.js';
import { withProbedStage } from '../../../engine/device/probed.js';
import type { DrawCall, DrawState } from '../../../engine/device/types.js';
import { Rejection } from '../../../engine/glsl/diagnostics.js';
import { lowerWithProbes } from '../../../engine/glsl/lower/stage.js';
import type { Unit } from '../../../engine/glsl/tree.js';
import { wordsPerScalar } from '../../../engine/glsl/types.js';
import type { Shader } from '../../../engine/ir/shader.js';
import type { ShaderValue, TraceStep } from '../recording-types.js';
import { fragmentEvents, requirePixel, type Pixel } from './history.js';
import { choose, keepingEffects, PixelTrials, Shared, withoutOutput, wordsOf } from './pixel-trials.js';
import type { LiveDraw, Player } from './player.js';
import { loggingProbes, MOST_SCALARS, type Site, type TraceEntry } from './trace-probes.js';

const LOG_BYTES = 16 << 20;

export type { TraceEntry };

export interface Trace {
  readonly sources: readonly { readonly text: string; readonly isGenerated: boolean }[];
  readonly entries: readonly TraceEntry[];
}

interface Instrumented {
  readonly shader: Shader;
  readonly sites: readonly Site[];
  readonly units: readonly Unit[];
}

const instrumented = new WeakMap<Shader, Instrumented>();

function instrument(original: Shader): Instrumented {
  if (!instrumented.has(original)) {
    const [sites, units]: [Site[], Unit[]] = [[], []];
    try {
      const shader = lowerWithProbes(original, (stage) => loggingProbes(stage, sites, units))!;
      instrumented.set(original, { shader, sites, units });
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) throw thrown;
      throw new RangeError(`The ${original.stage} shader is too large to step through: ${thrown.message}`);
    }
  }
  return instrumented.get(original)!;
}

export function readScalars(
  view: DataView,
  start: number,
  kinds: readonly string[],
): { value: ShaderValue; end: number } {
  let end = start;
  const scalars = kinds.map((kind) => {
    const at = end;
    end += 4 * wordsPerScalar(kind);
    if (kind === 'double') return view.getFloat64(at, true);
    if (kind === 'int64_t') return view.getBigInt64(at, true);
    if (kind === 'uint64_t') return view.getBigUint64(at, true);
    if (kind === 'float') return view.getFloat32(at, true);
    if (kind === 'bool') return view.getInt32(at, true) !== 0;
    return kind === 'uint' ? view.getUint32(at, true) : view.getInt32(at, true);
  });
  return { value: scalars.length === 1 ? scalars[0] : scalars, end };
}

function run(player: Player, { state, call }: LiveDraw, original: Shader, prepare: (words: Int32Array) => void): Trace {
  const { shader, sites, units } = instrument(original);
  const entries: TraceEntry[] = [];
  player.withScratch(LOG_BYTES, (store) => {
    prepare(wordsOf(store.write()));
    const probed = withProbedStage(state, shader, [{ store, offset: 0, size: LOG_BYTES }]);
    keepingEffects({ state, call }, () => player.device.draw(probed, call));
    const bytes = store.read();
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at: number = Shared.log; view.getInt32(at, true) !== 0;) {
      if (at > LOG_BYTES - 16 * MOST_SCALARS)
        throw new RangeError(
          `The ${shader.stage} shader assigns more than ${LOG_BYTES >> 20} MiB, which is too much to step through.`,
        );
      const { kinds, ...site } = sites[view.getInt32(at, true) - 1];
      const { value, end } = readScalars(view, at + 4, kinds);
      entries.push({ ...site, value });
      at = end;
    }
  });
  const sources = units.map(({ source, language }) => ({
    text: source.original,
    isGenerated: Boolean(language.options.generated),
  }));
  return { sources, entries };
}

const NO_TRACE: Trace = { sources: [], entries: [] };

export function traceFragment(player: Player, draw: number, pixel: Pixel, wanted?: number): Trace {
  player.drawAt(draw);
  requirePixel(player, pixel);
  const index = player.draws[draw];
  const events = fragmentEvents(player, index, pixel);
  if (!events) throw new RangeError(`Draw ${draw} does not draw to that image.`);
  const shaded = events.filter(({ fragment }) => fragment !== undefined);
  const event =
    wanted === undefined ? (shaded.findLast(({ outcome }) => outcome === 'written') ?? shaded.at(-1)) : shaded[wanted];
  const live = player.before(index);
  const shader = live.state.executable.fragment?.shader;
  if (!event || !shader) return NO_TRACE;
  const { x, y } = pixel;
  // What one fragment stores, another may load.
  const whole = factsOf(shader).hasEffects ? live.state : new PixelTrials(player, live, x, y, 0).narrowed();
  return run(player, { ...live, state: withoutOutput(whole) }, shader, (words) => {
    choose(words, event.made);
    words[Shared.x / 4] = x;
    words[Shared.y / 4] = shader.fragment!.originUpperLeft ? whole.target.height - 1 - y : y;
  });
}

/** The draw cut down to some of its vertices, as points that only the vertex shader sees. */
export function verticesAlone({ state, call }: LiveDraw, first: number, count: number, instances: number): LiveDraw {
  const bare: DrawState = { ...withoutOutput(state), executable: { vertex: state.executable.vertex } };
  const start = call.first + first * (call.indexBytes || 1);
  const cut: DrawCall = { ...call, mode: 0, first: start, count, instances, restartIndex: -1, hiddenEdges: null };
  return { state: { ...bare, raster: { ...state.raster, discard: true } }, call: cut };
}

export function traceVertex(player: Player, draw: number, vertex: number, instance = 0): Trace {
  const { count, instances } = player.drawAt(draw).call;
  if (!Number.isInteger(vertex) || vertex < 0 || vertex >= count)
    throw new RangeError(`There is no vertex ${vertex}: draw ${draw} has ${count}, counted from 0.`);
  if (!Number.isInteger(instance) || instance < 0 || instance >= instances)
    throw new RangeError(`There is no instance ${instance}: draw ${draw} has ${instances}, counted from 0.`);
  const live = verticesAlone(player.before(player.draws[draw]), vertex, 1, instance + 1);
  return run(player, live, live.state.executable.vertex.shader, (words) => (words[Shared.turn / 4] = instance));
}

/** Code that the engine put around a program's own is left out. */
export function assignmentsOf({ sources, entries }: Trace): TraceStep[] {
  const hasOwn = sources.some(({ isGenerated }) => !isGenerated);
  return entries
    .filter(({ kind, source }) => kind === 'assignment' && !(hasOwn && sources[source].isGenerated))
    .map(({ line, name, value, type, function: inside }) => ({ line, name, value, type, function: inside }));
}
