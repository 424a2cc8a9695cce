// The profile's part in a draw. It picks shaders for the fixed-function stages, and hands the device only what the core
// profile could have: arrays in buffers, and no quads.
import * as GL from '../../generated/constants.js';
import { deviceOf } from '../commands/device-of.js';
import { stagedArray, vertexRange } from '../commands/draw/client-arrays.js';
import type { DrawProgram } from '../commands/draw/executable.js';
import type { DrawHook } from '../commands/draw/hook.js';
import { rasterState } from '../commands/draw/pixel-state.js';
import { rasterizedPrimitive } from '../commands/draw/primitives.js';
import { withSmoothing } from '../commands/draw/smoothing.js';
import { bufferArray } from '../commands/draw/vertex-input.js';
import { clamp } from '../commands/pipeline-state/update.js';
import { currentValue } from '../commands/vertex-arrays/current-values.js';
import { boundVertexArray } from '../commands/vertex-arrays/objects.js';
import type { DrawCall, DrawState, RasterState } from '../device/types.js';
import type { Store } from '../memory/store.js';
import type { Context } from '../model/context.js';
import { DIRTY_PROGRAM, DIRTY_RASTER, DIRTY_RENDER_TARGET, DIRTY_TEXTURES } from '../model/dirty.js';
import { WORDS_PER_CURRENT_VALUE } from '../model/vertex-array.js';
import { reportDraw } from './render-modes/primitives.js';
import { Programs } from './shaders/programs.js';
import { attenuatesPoints } from './shaders/vertex.js';
import { stateOf } from './state.js';
import { suspicions } from './suspicions.js';
import type { Assembler } from './vertices/assembler.js';
import { enabledArrays, type ArraySource } from './vertices/conventional-arrays.js';
import { readElement } from './vertices/elements.js';
import { assembledArrays } from './vertices/inputs.js';
import { Location } from './vertices/locations.js';
import { MOST_REGULAR_VERTICES } from './vertices/regular-triangles.js';
import { triangulate } from './vertices/polygons.js';

const isFilled = (mode: number): boolean => mode >= GL.TRIANGLES && mode <= GL.POLYGON;

export class Drawer implements DrawHook {
  /** While End draws: where the vertices are, in place of the arrays. */
  assembler: Assembler | null = null;
  lastDraw: DrawHook['lastDraw'] = null;
  private readonly programs: Programs;
  private mode = -1;
  /** The device does less for a snapshot that it has just seen, so the last one made is kept. */
  private known: { given: DrawState; sources: ArraySource[]; state: DrawState } | null = null;

  constructor(private readonly context: Context) {
    this.programs = new Programs(context);
  }

  beforeValidation(mode: number): void {
    const { context } = this;
    const inputs = DIRTY_RASTER | DIRTY_RENDER_TARGET | (stateOf(context).settings.isTexturing ? DIRTY_TEXTURES : 0);
    const isAlike = mode === this.mode || (isFilled(mode) && isFilled(this.mode));
    if (!isAlike || context.dirty & inputs) context.changed(DIRTY_PROGRAM);
    this.mode = mode;
    this.programs.copyOwnUniforms();
  }

  program(own: DrawProgram | null): DrawProgram {
    return this.programs.choose(own, rasterizedPrimitive(own?.executable, this.mode));
  }

  draw(given: DrawState, call: DrawCall): void {
    stateOf(this.context).freeScratch();
    this.lastDraw = null;
    const state = this.withVertices(given, call);
    if (state === null) return;
    this.programs.loadFixedUniforms();
    if (stateOf(this.context).renderModes.mode !== GL.RENDER)
      return reportDraw(this.context, state, call, this.programs.lastVertexStage, this.edgeFlags(call));
    const [front, back] = this.polygonModes();
    const hasOutline = front !== GL.FILL || back !== GL.FILL;
    const needsCutting =
      (call.mode >= GL.QUADS && call.mode <= GL.POLYGON) || (call.mode === GL.TRIANGLES && hasOutline);
    const cut = needsCutting ? this.asTriangles(call, state.raster.firstVertexProvokes, hasOutline) : call;
    this.lastDraw = { state, call: cut };
    for (const pass of this.passes(state, call.mode))
      deviceOf(this.context).draw(withSmoothing(this.context.raster, pass, cut.mode), cut);
  }

  suspicions(): string[] {
    return this.programs.hasFixedVertexStage ? suspicions(stateOf(this.context).settings) : [];
  }

  private polygonModes(): [front: number, back: number] {
    return [this.context.raster.polygonMode, stateOf(this.context).settings.backPolygonMode];
  }

  private readonly scratch = (bytes: number): Store => {
    const store = this.context.group.memory.allocate(bytes);
    stateOf(this.context).scratchStores.push(store);
    return store;
  };

  /** `null` if there is nothing to draw: fixed function makes no vertex without a position. */
  private withVertices(given: DrawState, call: DrawCall): DrawState | null {
    const { context, assembler } = this;
    const { currentValues } = given.vertexInput;
    if (assembler) {
      const arrays = assembledArrays(assembler, context.vertices.currentTypes, this.scratch);
      return { ...given, raster: this.withStipple(this.withPointSize(given)), vertexInput: { arrays, currentValues } };
    }
    if (this.known?.given !== given) {
      const sources = enabledArrays(boundVertexArray(context));
      const arrays = [];
      for (const { location, attribute, binding } of sources) arrays[location] = bufferArray(attribute, binding);
      const state = {
        ...given,
        raster: this.withStipple(this.withPointSize(given)),
        vertexInput: { arrays, currentValues },
      };
      this.known = { given, sources, state };
    }
    const { sources, state } = this.known;
    if (this.programs.hasFixedVertexStage && sources.at(-1)?.location !== Location.position) return null;
    if (!sources.some(({ binding }) => binding.memory)) return state;
    const arrays = [...state.vertexInput.arrays];
    const range = vertexRange(call);
    for (const source of sources) {
      if (source.binding.memory && this.programs.readsAttribute(source.location))
        arrays[source.location] = stagedArray(source, call, range, this.scratch);
    }
    return { ...state, vertexInput: { arrays, currentValues } };
  }

  private withStipple(raster: RasterState): RasterState {
    const { enabled, values } = stateOf(this.context).settings;
    if (!enabled.has(GL.LINE_STIPPLE)) return raster;
    const [[pattern], [repeat]] = [values[GL.LINE_STIPPLE_PATTERN], values[GL.LINE_STIPPLE_REPEAT]];
    return { ...raster, lineStipple: { pattern, repeat } };
  }

  /** §14.4. A point that is neither a sprite nor smooth covers whole pixels. */
  private withPointSize({ raster, target }: DrawState): RasterState {
    const { settings } = stateOf(this.context);
    const isFixed = this.programs.hasFixedVertexStage;
    if (isFixed ? attenuatesPoints(settings) : raster.pointSize === null) return { ...raster, pointSize: null };
    const [least, most] = [GL.POINT_SIZE_MIN, GL.POINT_SIZE_MAX].map((pname) => settings.values[pname][0]);
    const size = clamp(this.context.raster.pointSize, least, most);
    const isExact =
      settings.enabled.has(GL.POINT_SPRITE) ||
      settings.enabled.has(GL.POINT_SMOOTH) ||
      (raster.multisample && target.samples > 1);
    const pointSize = isExact ? size : Math.round(size);
    return pointSize === raster.pointSize ? raster : { ...raster, pointSize };
  }

  private edgeFlags({ baseVertex }: DrawCall): (vertex: number) => boolean {
    if (this.assembler?.varying.includes(Location.edgeFlag)) {
      const flags = this.assembler.arrayAt(Location.edgeFlag);
      return (vertex) => flags[vertex * WORDS_PER_CURRENT_VALUE] !== 0;
    }
    const source = !this.assembler && this.known!.sources.find(({ location }) => location === Location.edgeFlag);
    if (source) return (vertex) => readElement(source, vertex + baseVertex)[0] !== 0;
    const isSet = currentValue(this.context, Location.edgeFlag, 'float')[0] !== 0;
    return () => isSet;
  }

  private asTriangles(call: DrawCall, firstProvokes: boolean, hasOutline: boolean): DrawCall {
    if (call.indexBytes === 0 && call.first === 0 && !hasOutline && call.count <= MOST_REGULAR_VERTICES) {
      const { store, count } = stateOf(this.context).regularTriangles.of(call, firstProvokes);
      return { ...call, mode: GL.TRIANGLES, count, indices: store, indexBytes: 4, restartIndex: -1, hiddenEdges: null };
    }
    const { indices, hiddenEdges } = triangulate(call, firstProvokes, hasOutline ? this.edgeFlags(call) : () => true);
    const stored = (bytes: Uint8Array): Store => {
      const store = this.scratch(bytes.length);
      store.write().set(bytes);
      return store;
    };
    return {
      ...call,
      mode: GL.TRIANGLES,
      first: 0,
      count: indices.length,
      indices: stored(new Uint8Array(Uint32Array.from(indices).buffer)),
      indexBytes: 4,
      restartIndex: -1,
      hiddenEdges: hasOutline ? stored(Uint8Array.from(hiddenEdges)) : null,
    };
  }

  /** The device has one polygon mode, so two different ones take a pass each. */
  private passes(state: DrawState, mode: number): DrawState[] {
    const [front, back] = this.polygonModes();
    const { cull, pointSize, lineStipple } = state.raster;
    if (front === back || cull === 'back' || cull === 'both') return [state];
    if (rasterizedPrimitive(state.executable, mode) !== GL.TRIANGLES) return [state];
    const backs: DrawState = {
      ...state,
      raster: { ...rasterState(this.context, back), pointSize, lineStipple, cull: 'front' },
    };
    if (cull === 'front') return [backs];
    return [
      { ...state, raster: { ...state.raster, cull: 'back' } },
      { ...backs, feedback: null },
    ];
  }
}

export const drawerOf = (context: Context): Drawer => context.drawHook as Drawer;
