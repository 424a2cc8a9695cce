/** Reads what kernels have reported, and puts it into words. */
import type { DeviceStore } from '../device/store.js';
import type { Dispatch, DrawState, StageResources } from '../device/types.js';
import { STAGE_NAMES } from '../glsl/language.js';
import type { Stage as StageName } from '../ir/shader.js';
import type { Store } from '../memory/store.js';
import type { Context } from '../model/context.js';
import type { Framebuffer } from '../model/pixels/framebuffer.js';
import { enumName } from '../registry/enum-names.js';
import { wordsOf, type Shadows } from './memory/shadow.js';
import type { Plan } from './plans.js';
import type { Reporter } from './reporter.js';
import { findings } from './rules.js';
import { STAGES, Table, type Site } from './shader/sites.js';
import type { Stage } from './stages.js';

/** The latest command to run a plan, for naming what its findings are about. */
interface Run {
  work: DrawState | Dispatch;
  /** Other commands have run the plan with other resources since it was last looked at. */
  isOneOfMany: boolean;
  readonly command: string;
  readonly framebuffer: Framebuffer;
  readonly programs: Partial<Record<StageName, string>>;
}

/** A cell that no invocation can raise. */
const TOLD = 0xffffffff;

const serials = new WeakMap<Stage, number>();
let lastSerial = 0;

export class Collector {
  private readonly pending = new Map<Plan, Run>();

  constructor(
    private readonly context: Context,
    private readonly reporter: Reporter,
    private readonly shadows: Shadows,
  ) {}

  get isEmpty(): boolean {
    return this.pending.size === 0;
  }

  expect(plan: Plan, work: DrawState | Dispatch): void {
    const { command, framebuffers, programs } = this.context;
    const known = this.pending.get(plan);
    if (known) known.isOneOfMany ||= known.work !== work;
    else {
      const names = Object.fromEntries(plan.stages.map(({ name }) => [name, programs.activeAt(name)?.toString()]));
      this.pending.set(plan, {
        work,
        isOneOfMany: false,
        command,
        framebuffer: framebuffers.draw.object,
        programs: names,
      });
    }
  }

  /** Without `waits`, it takes only what has already run. `current` is the plan of the command that is running. */
  collect(waits: boolean, current?: Plan): void {
    for (const [plan, run] of this.pending) {
      const { store } = plan.table!;
      if (!waits && (store as DeviceStore).inUse) return;
      const words = wordsOf(store);
      this.pending.delete(plan);
      if (words[Table.anything] === 0) continue;
      words[Table.anything] = 0;
      for (let word = Table.cells; word < words.length; word++) {
        if (words[word] === 0 || (words[word] === TOLD && this.wasTold(plan, word))) continue;
        this.tell(plan, run, word - Table.cells, ~words[word], plan === current);
        words[word] = TOLD;
      }
    }
  }

  /** Invocation 0 leaves the same in a cell as having been told does. */
  private wasTold(plan: Plan, word: number): boolean {
    return this.reporter.hasTold(...this.identify(plan, word - Table.cells));
  }

  private find(plan: Plan, cell: number): [Stage, Site, number] {
    const { stage } = plan.stages.find(({ name }) => name === STAGES[cell % Table.cellsPerSite])!;
    const number = Math.floor(cell / Table.cellsPerSite);
    return [stage, stage.marked!.sites.list[number], number];
  }

  private identify(plan: Plan, cell: number): [Site['rule'], string] {
    const [stage, site, number] = this.find(plan, cell);
    if (!serials.has(stage)) serials.set(stage, ++lastSerial);
    // A race has two sides, and a variable many readers, but each is one mistake.
    const isOfVariable = site.rule === findings.dataRace || site.rule === findings.unsetVariable;
    const variable = site.resource ?? /^[\w.]*/.exec(site.what)![0].replace(/\.[xyzw]+$/, '');
    const subject = isOfVariable ? `${variable} ${site.rule === findings.dataRace || site.detail}` : number;
    return [site.rule, `${serials.get(stage)} ${subject}`];
  }

  private tell(plan: Plan, run: Run, cell: number, location: number, isCurrent: boolean): void {
    const [{ original }, site] = this.find(plan, cell);
    const { rule, line } = site;
    const program = run.programs[original.stage];
    const shader = program ? `the ${STAGE_NAMES[original.stage]} shader of ${program}` : 'fixed function';
    const where = this.invocation(plan, run, location);
    const when = isCurrent ? '' : `, in an earlier ${run.command}`;
    this.reporter.once(...this.identify(plan, cell), {
      ...this.subjects(site, run, original.stage),
      place: line > 0 ? ` (line ${line} of ${shader})` : ` (in ${shader})`,
      effect:
        (site.isImmediate || rule === findings.bufferOutOfRange ? `, at ${where}` : `, and that reaches ${where}`) +
        when,
    });
  }

  private invocation(plan: Plan, { work, framebuffer }: Run, code: number): string {
    const location = code >>> 3;
    const stage = STAGES[code & 7];
    const { shader } = plan.programs[stage]!;
    if (stage === 'fragment') {
      const [x, y] = [location & 0x3fff, location >>> 14];
      const row = shader.fragment!.originUpperLeft ? (work as DrawState).target.height - 1 - y : y;
      return `pixel (${x}, ${row}) of ${framebuffer}`;
    }
    if (stage !== 'compute')
      return `${stage === 'vertex' ? 'vertex' : stage === 'geometry' ? 'primitive' : 'patch'} ${location}`;
    const { localSize } = shader.compute!;
    const size = localSize[0] * localSize[1] * localSize[2];
    const spread = (index: number, [width, height]: readonly number[]): string =>
      `(${index % width}, ${Math.floor(index / width) % height}, ${Math.floor(index / width / height)})`;
    return `invocation ${spread(location % size, localSize)} of work group ${spread(Math.floor(location / size), (work as Dispatch).groups)}`;
  }

  private subjects(
    { rule, what, detail, resource }: Site,
    run: Run,
    stage: StageName,
  ): { what: string; detail?: string } {
    if (!resource) return { what, detail };
    const [kind, index] = resource;
    if (kind === 'drawBuffer') {
      const buffer = run.framebuffer.drawBuffers[index] ?? run.framebuffer.drawBuffers[0];
      const name = `${enumName(buffer)} of ${run.framebuffer}`;
      if (rule === findings.unwrittenDrawBuffer) return { what: name, detail };
      return { what, detail: `${name}, which is ${run.framebuffer.colorImage(buffer)}` };
    }
    const store = run.isOneOfMany ? undefined : this.storeOf(run.work, stage, kind, index);
    const owner = store
      ? this.reporter.ownerOf(store)
      : kind === 'sampler' || kind === 'image'
        ? 'a texture'
        : 'a buffer';
    if (rule !== findings.missingBarrier) return { what, detail: owner };
    return { what: `${what} reads ${owner}, which an earlier command's shader wrote`, detail };
  }

  private storeOf(work: DrawState | Dispatch, stage: StageName, kind: string, index: number): Store | undefined {
    if (kind === 'attribute') return (work as DrawState).vertexInput.arrays[index]?.store ?? undefined;
    const resources: StageResources = 'groups' in work ? work.resources : work.resources[stage as 'vertex']!;
    if (kind !== 'sampler') return (kind === 'image' ? resources.images : resources.buffers)[index]?.store;
    const { levels } = resources.textures[index]!;
    return (
      levels.find(({ store }) => !(store as DeviceStore).freed && this.shadows.find(store)?.hasUnset()) ?? levels[0]
    ).store;
  }
}
