/** A plan is the instrumented code for one executable in one kind of state, and the table that its kernels report to. */
import { factsOf } from '../codegen/shader-facts.js';
import { getDevice } from '../device/index.js';
import type { BufferRange, Settings, StageProgram } from '../device/types.js';
import { walk } from '../ir/ir.js';
import { type Shader, Slot, type Stage as StageName } from '../ir/shader.js';
import { OutOfMemory } from '../memory/store.js';
import { SHADOW_SLOTS } from './shader/interface.js';
import { Table } from './shader/sites.js';
import type { Instrumented, Uses, Variant, Watched } from './shader/variant.js';
import { stageOf, type Stage } from './stages.js';

export interface PlannedStage {
  readonly name: StageName;
  readonly stage: Stage;
  readonly made: Instrumented | null;
  readonly program: StageProgram;
}

export interface StageRequest {
  readonly program: StageProgram;
  readonly watched: Watched | null;
  readonly uses: Uses;
}

/** What the stage before tells this one of each of its inputs. */
function inputsFrom(previous: PlannedStage, { inputSources }: StageProgram): Variant['inputs'] {
  const inputs: Variant['inputs'] = {};
  const { original, marked } = previous.stage;
  // A control shader's outputs are in memory, and fixed function writes all that can be read.
  const isKnown =
    original.stage !== 'tessControl' && marked?.input.merged.units.some((unit) => !unit.language.options.generated);
  for (let slot = 0; slot < Math.min(inputSources.length, SHADOW_SLOTS); slot++) {
    const source = inputSources[slot];
    const carried = previous.made?.carried.get(source);
    if (carried !== undefined) inputs[slot] = carried;
    else if (isKnown && (slot >= Slot.user || slot < Slot.layer) && !factsOf(original).outputs.has(source))
      inputs[slot] = -1;
  }
  return inputs;
}

function programOf(program: StageProgram, made: Instrumented | null): StageProgram {
  if (!made) return program;
  const inputSources = Array.from(program.inputSources);
  for (const [slot, source] of made.addedInputs) inputSources[slot] = source;
  return { ...program, shader: made.shader, inputSources: Array.from(inputSources, (source) => source ?? -1) };
}

function sizeOfLoops({ body }: Shader): number {
  let size = 0;
  walk(body, (node) => node.kind === 'loop' && walk(node.body, () => size++));
  return size;
}

/** A loop pays for the checks in it too, and must not run out of its budget any sooner for that. */
function loopAllowance({ stage, made }: PlannedStage): number {
  const growth = made ? sizeOfLoops(made.shader) / sizeOfLoops(stage.original) : 1;
  return growth > 1 ? Math.ceil(Math.min(growth, 16)) + 1 : 1;
}

export class Plan {
  readonly stages: PlannedStage[] = [];
  readonly programs: Partial<Record<StageName, StageProgram>> = {};
  /** `null` if no stage has any check. */
  readonly table: BufferRange | null = null;
  readonly readsTable: boolean;
  readonly settings: Settings;
  /** How many commands have run it. */
  runs = 0;

  constructor(requests: readonly StageRequest[], suppressed: readonly string[], own: Settings) {
    for (const { program, watched, uses } of requests) {
      const stage = stageOf(program.shader);
      const previous = this.stages.at(-1);
      const made = stage.variant({ watched, uses, inputs: previous ? inputsFrom(previous, program) : {}, suppressed });
      const name = program.shader.stage;
      this.stages.push({ name, stage, made, program: (this.programs[name] = programOf(program, made)) });
    }
    const loopBudget = own.loopBudget * Math.max(...this.stages.map(loopAllowance));
    this.settings = { threads: own.threads, loopBudget, onRunaway: own.onRunaway.bind(own) };
    this.readsTable = this.stages.some(({ made }) => made?.readsTable);
    if (!this.stages.some(({ made }) => made)) return;
    const sites = Math.max(...this.stages.map(({ stage }) => stage.marked?.sites.list.length ?? 0));
    const size = 4 * (Table.cells + sites * Table.cellsPerSite);
    const store = getDevice().allocate(size);
    if (!store) throw new OutOfMemory();
    this.table = { store, offset: 0, size };
  }
}

/** A context's plans. It refers to no context, so its share group's memory can free it when that has been collected. */
export class Plans {
  size = 0;
  private byCode = new WeakMap<object, Map<string, Plan>>();
  private tables: BufferRange[] = [];

  /** `code` is an executable or a compute program. */
  find(code: object, key: string): Plan | undefined {
    return this.byCode.get(code)?.get(key);
  }

  add(code: object, key: string, plan: Plan): Plan {
    if (!this.byCode.has(code)) this.byCode.set(code, new Map());
    this.byCode.get(code)!.set(key, plan);
    if (plan.table) this.tables.push(plan.table);
    this.size++;
    return plan;
  }

  free(): void {
    for (const { store } of this.tables.splice(0)) store.free();
    this.byCode = new WeakMap();
    this.size = 0;
  }
}
