/** Runs a context's draws and dispatches with instrumented shaders, and keeps the shadows of what they write. */
import { factsOf } from '../codegen/shader-facts.js';
import { getDevice } from '../device/index.js';
import { DRAW_STAGES } from '../device/linkage.js';
import type { Dispatch, DrawCall, DrawState, Executable, StageResources, Surface } from '../device/types.js';
import { STAGE_NAMES } from '../glsl/language.js';
import type { Store } from '../memory/store.js';
import type { Context } from '../model/context.js';
import { Collector } from './collector.js';
import { MOST_STAMPED_INVOCATIONS, type Barriers } from './memory/barriers.js';
import { setBytes } from './memory/bytes.js';
import type { Mappings } from './memory/mappings.js';
import { wordsOf, type Shadow, type Shadows } from './memory/shadow.js';
import { texelPlane } from './memory/texels.js';
import { Plan, Plans, type StageRequest } from './plans.js';
import type { Reporter } from './reporter.js';
import { findings } from './rules.js';
import { Table } from './shader/sites.js';
import type { Uses, Watched } from './shader/variant.js';
import { stageOf } from './stages.js';
import {
  colorSlotOf,
  colorStateOf,
  colorUses,
  drawsSizedPoints,
  fragmentSlots,
  planeBlend,
  scalarOf,
  vertexSlots,
} from './uses.js';
import { watchesMemory, Watching, writtenStores } from './watching.js';

const NO_USES: Uses = { slots: [], colors: [], copies: [], next: null };
const PLANS_KEPT = 1024;

/**
 * A context's first draws, and the first of each plan, are waited for, so that a finding comes from the call at fault.
 * Later ones are queued as usual, and tell of theirs once something else has made them run.
 */
const AWAITED = { ofContext: 256, ofPlan: 4 };

/** Past every draw buffer that a program can use. */
const FIRST_PLANE_BUFFER = 8;

export class Work {
  readonly plans = new Plans();
  readonly collector: Collector;
  private readonly watching: Watching;
  private readonly outputKeys = new WeakMap<object, { target: object; raster: object; key: string }>();
  /** The device does less for a state that it has just seen. */
  private last: { given: DrawState; plan: Plan; state: DrawState } | null = null;
  private draws = 0;

  constructor(
    private readonly context: Context,
    private readonly reporter: Reporter,
    private readonly shadows: Shadows,
    private readonly barriers: Barriers,
    private readonly mappings: Mappings,
  ) {
    const own = context.deviceSettings;
    this.watching = new Watching(shadows, barriers, own);
    this.collector = new Collector(context, reporter, shadows);
  }

  private planFor(code: object, key: string, requests: () => StageRequest[]): Plan {
    const known = this.plans.find(code, key);
    if (known) return known;
    if (this.plans.size === PLANS_KEPT) {
      this.collector.collect(true);
      this.plans.free();
    }
    const plan = this.plans.add(code, key, new Plan(requests(), this.reporter.suppressed, this.context.deviceSettings));
    for (const { name } of plan.stages.filter(({ stage }) => stage.isTooLarge)) {
      const what = `${STAGE_NAMES[name]} shader of ${this.context.programs.activeAt(name)}`;
      this.reporter.once(findings.uncheckedShader, what, { what });
    }
    return plan;
  }

  /** Tells the kernels of this command, and notes it as the last to write these stores. */
  private stamp(plan: Plan, written: readonly Store[], first: number): void {
    const { barriers, context } = this;
    for (const store of written) {
      const shadow = this.shadows.of(store);
      // Code that keeps no planes leaves nothing to go by.
      if (plan.stages.some(({ stage, made }) => !made && factsOf(stage.original).hasEffects)) shadow.forget();
      barriers.hasWrites = true;
      shadow.lastStamp = first;
      shadow.lastWriter = `a shader of ${context.programs.activeAt(plan.stages.at(-1)!.name)} wrote in ${context.command}`;
    }
    if (!plan.readsTable) return;
    const words = wordsOf(plan.table!.store).fill(0, Table.subscripts, Table.origins);
    words[Table.firstStamp] = first;
    words[Table.storageBlock] = barriers.firstUncovered('SHADER_STORAGE_BARRIER_BIT');
    words[Table.image] = barriers.firstUncovered('SHADER_IMAGE_ACCESS_BARRIER_BIT');
    words[Table.atomicCounters] = barriers.firstUncovered('ATOMIC_COUNTER_BARRIER_BIT');
  }

  dispatch(dispatch: Dispatch): void {
    const { program, resources, groups } = dispatch;
    const stage = stageOf(program.shader);
    const invocations = [...groups, ...program.shader.compute!.localSize].reduce((product, size) => product * size);
    const findsRaces = invocations <= MOST_STAMPED_INVOCATIONS;
    const first = this.barriers.take(findsRaces ? invocations : 1);
    const written = writtenStores(stage, resources);
    const watched = this.watching.watch(stage, resources, null, written, findsRaces);
    const plan = this.planFor(program, JSON.stringify(watched), () => [{ program, watched, uses: NO_USES }]);
    const [{ made, program: planned }] = plan.stages;
    this.stamp(plan, written, first);
    for (const store of written) this.mappings.forget(store);
    if (!made) return getDevice().dispatch(dispatch);
    const bound = this.watching.bind(made, watched, resources, plan.table!);
    getDevice().dispatch({ ...dispatch, settings: plan.settings, program: planned, resources: bound });
    this.collector.expect(plan, dispatch);
    this.collector.collect(true, plan);
  }

  private outputKey(state: DrawState, mode: number): string {
    const { fragment, target, raster, feedback } = state;
    let known = this.outputKeys.get(fragment);
    if (known?.target !== target || known.raster !== raster) {
      const fixed = [
        target.layers > 1,
        target.broadcasts,
        raster.viewports.length > 1,
        raster.clipDistances,
        raster.discard,
      ];
      const colors = colorUses(state).map((use) => Object.values({ ...use, slot: 0 }));
      this.outputKeys.set(fragment, (known = { target, raster, key: [fixed, fragmentSlots(state), colors].join(';') }));
    }
    return feedback
      ? `${known.key} ${vertexSlots(state, mode)}`
      : drawsSizedPoints(state, mode)
        ? `${known.key} points`
        : known.key;
  }

  private requests(state: DrawState, mode: number, watched: (Watched | null)[], unsetColors: number[]): StageRequest[] {
    const { executable, raster } = state;
    const names = DRAW_STAGES.filter((name) => executable[name] && !(name === 'fragment' && raster.discard));
    return names.map((name, index) => {
      const following = names.at(index + 1);
      let uses: Uses = { ...NO_USES, next: name === 'tessControl' ? null : 'shader' };
      if (name === 'fragment') {
        const copies = unsetColors.map((buffer): [number, number] => [
          colorSlotOf(state, buffer),
          FIRST_PLANE_BUFFER + buffer,
        ]);
        uses = { slots: fragmentSlots(state), colors: colorUses(state), copies, next: null };
      } else if (following === undefined || following === 'fragment') {
        uses = { ...NO_USES, slots: vertexSlots(state, mode), next: following ?? null };
      }
      return { program: executable[name]!, watched: watched[DRAW_STAGES.indexOf(name)], uses };
    });
  }

  /** Adds the `unset` plane of each such draw buffer as one more, which the same fragments reach. */
  private withColorPlanes(state: DrawState, unsetColors: number[]): DrawState {
    const { target, fragment } = state;
    const surfaces: (Surface | null)[] = [...target.colors];
    const colors = surfaces.map((_, buffer) => colorStateOf(fragment, buffer));
    for (const buffer of unsetColors) {
      const [surface, { mask, blend }] = [target.colors[buffer]!, colors[buffer]];
      surfaces[FIRST_PLANE_BUFFER + buffer] = texelPlane(
        this.shadows.of(surface.store),
        'unset',
        surface,
        state.settings,
      );
      colors[FIRST_PLANE_BUFFER + buffer] = { mask, blend: planeBlend(scalarOf(surface) === 'float' ? blend : null) };
    }
    return {
      ...state,
      target: { ...target, colors: Array.from(surfaces, (each) => each ?? null) },
      fragment: { ...fragment, colors },
    };
  }

  private stateFor(given: DrawState, plan: Plan, watched: (Watched | null)[], unsetColors: number[]): DrawState {
    const usesPlanes = unsetColors.length > 0 || watched.some(watchesMemory);
    const { last, watching } = this;
    if (!usesPlanes && last?.given === given && last.plan === plan) return last.state;
    const resources: Record<string, StageResources> = { ...given.resources };
    for (const { name, made } of plan.stages) {
      if (made)
        resources[name] = watching.bind(
          made,
          watched[DRAW_STAGES.indexOf(name as 'vertex')],
          resources[name],
          plan.table!,
        );
    }
    const vertexInput =
      usesPlanes && watched[0] ? watching.bindAttributes(given.vertexInput, watched[0]) : given.vertexInput;
    const state = {
      ...given,
      settings: plan.settings,
      executable: plan.programs as Executable,
      resources,
      vertexInput,
    };
    this.last = usesPlanes ? null : { given, plan, state };
    return unsetColors.length > 0 ? this.withColorPlanes(state, unsetColors) : state;
  }

  draw(given: DrawState, call: DrawCall): void {
    const { executable, resources, target, feedback, fragment } = given;
    const written: Store[] = [];
    for (const name of DRAW_STAGES) {
      const shader = executable[name]?.shader;
      if (shader && factsOf(shader).hasEffects) written.push(...writtenStores(stageOf(shader), resources[name]!));
    }
    const first = this.barriers.take(1);
    let key = this.outputKey(given, call.mode);
    const watched = DRAW_STAGES.map((name, index) => {
      const program = executable[name];
      const found =
        program &&
        this.watching.watch(
          stageOf(program.shader),
          resources[name]!,
          index === 0 ? given.vertexInput : null,
          written,
          false,
        );
      if (found) key += index + JSON.stringify(found);
      return found ?? null;
    });

    const attached: Shadow[] = [];
    const unsetColors: number[] = [];
    [target.depth, target.stencil, ...target.colors].forEach((surface, index) => {
      const shadow = surface && this.shadows.find(surface.store);
      if (!shadow) return;
      attached.push(shadow);
      if (index < 2 || given.raster.discard || !(shadow.unsetChannels || shadow.planes.unset)) return;
      // A logical operation would go for the plane too.
      if (fragment.logicOperation === null && executable.fragment) unsetColors.push(index - 2);
      else shadow.forget();
    });
    if (unsetColors.length > 0) key += `|${unsetColors}`;

    const plan = this.planFor(executable, key, () => this.requests(given, call.mode, watched, unsetColors));
    if (!plan.stages.at(-1)!.made)
      for (const buffer of unsetColors.splice(0)) this.shadows.of(target.colors[buffer]!.store).forget();
    if (written.length > 0 || plan.readsTable) this.stamp(plan, written, first);
    for (const store of written) this.mappings.forget(store);
    const recorded = feedback?.map(({ range }) => this.shadows.find(range.store));
    getDevice().draw(plan.table ? this.stateFor(given, plan, watched, unsetColors) : given, call);

    for (const shadow of attached) shadow.revision = shadow.store.revision;
    feedback?.forEach(({ range, stride, vertices }, index) => {
      const shadow = recorded![index];
      if (!shadow) return;
      shadow.revision = range.store.revision;
      setBytes(shadow, range.offset, range.offset + vertices * stride, false);
    });
    if (!plan.table) return;
    this.collector.expect(plan, given);
    const isEarly = this.draws++ < AWAITED.ofContext || plan.runs++ < AWAITED.ofPlan;
    if (isEarly || plan.readsTable || written.length > 0) this.collector.collect(true, plan);
  }
}
