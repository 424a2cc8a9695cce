// The part of OpenGL ES in a draw: its stricter rules for the stages in use, and arrays in the program's memory.
import * as GL from '../../generated/constants.js';
import { deviceOf } from '../commands/device-of.js';
import { stagedArray, vertexRange } from '../commands/draw/client-arrays.js';
import type { DrawProgram } from '../commands/draw/executable.js';
import type { DrawHook } from '../commands/draw/hook.js';
import { boundVertexArray } from '../commands/vertex-arrays/objects.js';
import type { DrawCall, DrawState } from '../device/types.js';
import type { Store } from '../memory/store.js';
import type { Context } from '../model/context.js';
import { fail } from '../model/rule.js';
import { commonRules } from '../model/rules/common.js';
import { programRules } from '../model/rules/programs.js';
import { primitiveName } from '../registry/enum-names.js';
import { whyPipelineCannotDraw } from './pipelines.js';

export class EsDrawer implements DrawHook {
  lastDraw: DrawHook['lastDraw'] = null;
  private readonly scratchStores: Store[] = [];
  /** The attribute locations that the vertex shader reads. */
  private locations: number[] = [];

  constructor(private readonly context: Context) {
    context.destroyListeners.push(() => this.freeScratch());
  }

  beforeValidation(mode: number): void {
    const { features, profile } = this.context;
    if (mode >= GL.LINES_ADJACENCY && !features.has('es32'))
      fail(commonRules.enumTooNew, { parameter: 'mode', name: primitiveName(mode), needed: 32, profile });
  }

  program(own: DrawProgram | null): DrawProgram | null {
    const { current, pipeline } = this.context.programs;
    const problem = current.target === null && pipeline.target && whyPipelineCannotDraw(pipeline.target);
    if (problem) fail(programRules.cannotExecute, { problem });
    if (own?.images.tessEvaluation && !own.images.tessControl)
      fail(programRules.cannotExecute, { problem: 'a tessellation evaluation shader needs a control shader too.' });
    this.locations = (own?.images.vertex!.linked.inputs ?? []).flatMap(({ location, locationsPerElement }) =>
      location < 0 ? [] : Array.from({ length: locationsPerElement }, (_, column) => location + column),
    );
    return own;
  }

  suspicions(): string[] {
    return [];
  }

  draw(given: DrawState, call: DrawCall): void {
    const state = this.context.vertices.hasClientArrays ? this.withClientArrays(given, call) : given;
    this.lastDraw = state === given ? null : { state, call };
    deviceOf(this.context).draw(state, call);
  }

  private freeScratch(): void {
    for (const store of this.scratchStores.splice(0)) this.context.group.memory.free(store);
  }

  private readonly scratch = (bytes: number): Store => {
    const store = this.context.group.memory.allocate(bytes);
    this.scratchStores.push(store);
    return store;
  };

  private withClientArrays(state: DrawState, call: DrawCall): DrawState {
    this.freeScratch();
    const { attributes, bindings } = boundVertexArray(this.context);
    const inMemory = this.locations.filter((location) => attributes[location].enabled && bindings[location].memory);
    if (inMemory.length === 0) return state;
    const arrays = [...state.vertexInput.arrays];
    const range = vertexRange(call);
    for (const location of inMemory) {
      const source = { attribute: attributes[location], binding: bindings[location] };
      arrays[location] = stagedArray(source, call, range, this.scratch);
    }
    return { ...state, vertexInput: { ...state.vertexInput, arrays } };
  }
}
