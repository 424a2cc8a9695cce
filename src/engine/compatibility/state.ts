import type { Store } from '../memory/store.js';
import type { Context, ProfileState } from '../model/context.js';
import { DIRTY_PROGRAM } from '../model/dirty.js';
import { AssemblyState } from './assembly/objects.js';
import type { Restore } from './attributes/saving.js';
import { EvaluatorState } from './evaluators/state.js';
import { Settings } from './fixed-function/settings.js';
import { Gate } from './gate.js';
import { ListState } from './lists/state.js';
import { PixelState } from './pixels/state.js';
import { RegisterShaderState } from './register-shaders/state.js';
import { RenderModeState } from './render-modes/state.js';
import { Assembler } from './vertices/assembler.js';
import { RegularTriangles } from './vertices/regular-triangles.js';
import { addConventionalValues } from './vertices/locations.js';

/** The state that only the compatibility profile has. Each subject keeps its own in an object here. */
export class CompatibilityState implements ProfileState {
  readonly gate: Gate;
  readonly renderModes = new RenderModeState();
  readonly lists = new ListState();
  readonly evaluators = new EvaluatorState();
  readonly attributeStacks: Record<'server' | 'client', Restore[]> = { server: [], client: [] };
  readonly settings = new Settings();
  readonly pixels = new PixelState();
  readonly assembler: Assembler;
  readonly regularTriangles: RegularTriangles;
  readonly assembly: AssemblyState;
  readonly registerShaders: RegisterShaderState;
  /** What the last draw needed in device memory. */
  readonly scratchStores: Store[] = [];
  /** The range of `lockArraysEXT`, which is only a hint. */
  lockedArrays = { first: 0, count: 0 };
  clientActiveUnit = 0;
  /** Each goes up when its part of the state changes, so that a shader's copy of it can be kept. */
  readonly versions = { matrices: 0, settings: 0, lights: 0, material: 0 };

  constructor(private readonly context: Context) {
    this.gate = new Gate(context);
    this.assembly = new AssemblyState(context);
    this.registerShaders = new RegisterShaderState(context);
    this.assembler = new Assembler(context.vertices);
    this.regularTriangles = new RegularTriangles(context);
    addConventionalValues(context.vertices);
  }

  /** Call this after changing anything in `settings` but a matrix. */
  settingsChanged(): void {
    this.versions.settings++;
    this.versions.material++;
    this.context.changed(DIRTY_PROGRAM);
  }

  admits(command: number): boolean {
    return this.gate.admits(command);
  }

  freeScratch(): void {
    for (const store of this.scratchStores.splice(0)) this.context.group.memory.free(store);
  }

  destroy(): void {
    this.freeScratch();
    this.regularTriangles.free();
  }
}

export { stateOf } from './state-of.js';
