// Chooses the code of a draw: the program's own stages, surrounded as the state demands, and generated ones for the rest.
import * as GL from '../../../generated/constants.js';
import { programOfImages, type DrawProgram } from '../../commands/draw/executable.js';
import { renderTarget } from '../../commands/draw/pixel-state.js';
import { DRAW_STAGES, type DrawStage } from '../../commands/programs/validation.js';
import * as glsl from '../../glsl/index.js';
import type { Context } from '../../model/context.js';
import { ProgramImage } from '../../model/program-image.js';
import { fail } from '../../model/rule.js';
import type { AssemblyProgram } from '../assembly/objects.js';
import type { Stage } from '../assembly/registers.js';
import { enabledProgram, fragmentProgramShader, loadParameters, vertexProgramShader } from '../assembly/shaders.js';
import { REPORTED } from '../render-modes/vertices.js';
import { compatibilityRules as rules } from '../rules.js';
import { stateOf } from '../state.js';
import { fixedFragmentShader, type Situation } from './fragment.js';
import { copyOwnUniforms, loadFixedUniforms, readsAttribute } from './loading.js';
import { fragmentSurroundings, vertexSurroundings } from './surroundings.js';
import { FIXED_FUNCTION_SYMBOLS } from './symbols.js';
import { fixedVertexShader } from './vertex.js';

type Sources = [stage: DrawStage, source: string][];

/** For each of a program's links, and for the generated stages together. */
const VARIANTS_KEPT = 256;

const SEPARABLE: Required<glsl.LinkSettings> = {
  attributeBindings: new Map(),
  fragmentBindings: new Map(),
  feedbackVaryings: [],
  feedbackMode: 'interleaved',
  separable: true,
};

function link({ limits }: Context, own: ProgramImage | null, sources: Sources): ProgramImage {
  const compileOptions = { limits, fixedFunction: FIXED_FUNCTION_SYMBOLS, generated: true };
  const generated = sources.map(([stage, source]) =>
    glsl.compileShader(stage, `#version 450 compatibility\n${source}`, compileOptions),
  );
  const options = own?.options ?? SEPARABLE;
  const compilations = own?.compilations ?? [];
  const { program, log } = glsl.linkProgram([...compilations.map(({ result }) => result), ...generated], {
    ...options,
    limits,
  });
  if (!program) {
    const why = generated.find(({ ok }) => !ok)?.log ?? log;
    fail(rules.notSupported, { feature: `this fixed-function state with these shaders (${why.trim()})` });
  }
  return new ProgramImage(program, compilations, options, own);
}

/** One shader serves both faces, so polygons count as points or lines only if both faces are drawn that way. */
function shapeOfPolygons(context: Context): number {
  const mode = context.raster.polygonMode;
  if (mode === GL.FILL || mode !== stateOf(context).settings.backPolygonMode) return GL.TRIANGLES;
  return mode === GL.POINT ? GL.POINTS : GL.LINES;
}

export class Programs {
  private hasVertexShader = false;
  /** The assembly programs that take the place of fixed function. */
  private assembly: Record<Stage, AssemblyProgram | null> = { vertex: null, fragment: null };
  private current: DrawProgram | null = null;
  private images: ProgramImage[] = [];
  private coreState = '';
  /** By the link that they were made from, or by this object, and then by their generated code. */
  private readonly variants = new WeakMap<object, Map<string, ProgramImage>>();

  constructor(
    private readonly context: Context,
    /** For what does not pass through the vertex stage. */
    private readonly bypass?: typeof fixedVertexShader,
  ) {}

  get hasFixedVertexStage(): boolean {
    return !this.hasVertexShader && !this.assembly.vertex;
  }

  choose(own: DrawProgram | null, primitive: number): DrawProgram {
    const { context } = this;
    const { values } = stateOf(context).settings;
    const images = { ...own?.images, fragment: context.programs.activeAt('fragment')?.image ?? undefined };
    const isFixedPoint = renderTarget(context).colors.every(
      (surface) => !surface?.layout.color[0].encoding.includes('float'),
    );
    const isUnsigned = renderTarget(context).colors.every(
      (surface) => !surface || surface.layout.color[0].encoding !== 'snorm',
    );
    const clamps = (pname: number): boolean =>
      values[pname][0] === GL.FIXED_ONLY ? isFixedPoint : values[pname][0] !== 0;
    const assembly = {
      vertex: own || this.bypass ? null : enabledProgram(context, 'vertex'),
      fragment: images.fragment ? null : enabledProgram(context, 'fragment'),
    };
    const situation = this.situation(
      !own && !assembly.vertex,
      primitive,
      isFixedPoint && isUnsigned,
      clamps(GL.CLAMP_FRAGMENT_COLOR),
    );
    const demand = images.fragment
      ? fragmentSurroundings(context, images.fragment.linked.stages.fragment!, situation)
      : assembly.fragment
        ? fragmentProgramShader(context, assembly.fragment, situation)
        : fixedFragmentShader(context, situation);
    const sources: Sources = [['fragment', demand.source]];
    const last = own?.stages.findLast((stage) => stage !== 'fragment');
    const isReported = stateOf(context).renderModes.mode === GL.FEEDBACK;
    const clampsVertices = clamps(GL.CLAMP_VERTEX_COLOR);
    if (last) sources.push([last, vertexSurroundings(context, images[last]!.linked.stages[last]!, clampsVertices)]);
    else if (assembly.vertex) sources.push(['vertex', vertexProgramShader(context, assembly.vertex, clampsVertices)]);
    else
      sources.push([
        'vertex',
        (this.bypass ?? fixedVertexShader)(context, isReported ? REPORTED : demand, clampsVertices),
      ]);

    const chosen: DrawProgram['images'] = {};
    for (const stage of DRAW_STAGES) {
      const image = images[stage] ?? null;
      const added = sources.filter(([each, source]) => source && (image ? images[each] === image : each === stage));
      chosen[stage] = added.length > 0 ? this.variant(image, added) : (image ?? undefined);
    }
    this.hasVertexShader = own !== null;
    this.assembly = assembly;
    this.current = programOfImages(chosen);
    this.images = [...new Set(Object.values(this.current.images))];
    this.copyOwnUniforms();
    // These are core state, whose changes only reach here.
    const coreState = `${context.raster.pointSize} ${context.raster.pointFadeThreshold} ${situation.clampsFragments}`;
    if (coreState !== this.coreState) stateOf(context).versions.settings++;
    this.coreState = coreState;
    return this.current;
  }

  /** The stage before the rasterizer. */
  get lastVertexStage(): glsl.LinkedStage {
    const { stages, images } = this.current!;
    const stage = stages.findLast((each) => each !== 'fragment')!;
    return images[stage]!.linked.stages[stage]!;
  }

  copyOwnUniforms(): void {
    for (const image of this.images) copyOwnUniforms(image);
  }

  loadFixedUniforms(): void {
    for (const image of this.images) loadFixedUniforms(this.context, image);
    const { vertex, fragment } = this.assembly;
    if (vertex) loadParameters(this.context, vertex, this.current!.images.vertex!);
    if (fragment) loadParameters(this.context, fragment, this.current!.images.fragment!);
  }

  readsAttribute(location: number): boolean {
    return readsAttribute(this.current!.images.vertex!, location);
  }

  private situation(
    isFixedVertex: boolean,
    primitive: number,
    isFixedPoint: boolean,
    clampsFragments: boolean,
  ): Situation {
    const { enabled, values } = stateOf(this.context).settings;
    const isLit = isFixedVertex && enabled.has(GL.LIGHTING);
    const hasBackColors = isFixedVertex
      ? isLit && values[GL.LIGHT_MODEL_TWO_SIDE][0] !== 0
      : enabled.has(GL.VERTEX_PROGRAM_TWO_SIDE);
    return {
      primitive: primitive === GL.TRIANGLES ? shapeOfPolygons(this.context) : primitive,
      isFixedPoint,
      clampsFragments,
      isMultisampled: this.context.raster.multisample && renderTarget(this.context).samples > 1,
      isTwoSided: hasBackColors && primitive === GL.TRIANGLES,
      addsSecondary: isLit
        ? values[GL.LIGHT_MODEL_COLOR_CONTROL][0] === GL.SEPARATE_SPECULAR_COLOR
        : enabled.has(GL.COLOR_SUM),
    };
  }

  private variant(own: ProgramImage | null, sources: Sources): ProgramImage {
    const known = this.variants.get(own ?? this) ?? new Map<string, ProgramImage>();
    this.variants.set(own ?? this, known);
    const key = sources.join();
    let image = known.get(key);
    if (!image) {
      if (known.size === VARIANTS_KEPT) known.delete(known.keys().next().value!);
      known.set(key, (image = link(this.context, own, sources)));
    }
    return image;
  }
}
