// Fixed-function state also acts on a program's own shaders. Each is then linked again, with code before and after main.
import type { LinkedStage } from '../../glsl/index.js';
import type { Global } from '../../glsl/link/globals.js';
import type { Context } from '../../model/context.js';
import { listOf } from '../limits.js';
import {
  clamping,
  colorInput,
  colorInterpolation,
  fragmentEnding,
  isSpriteCoordinate,
  SPRITE_COORDINATE,
  type Situation,
} from './fragment.js';
import { clipDistances, type Demand } from './vertex.js';

const globalsOf = ({ outputs }: LinkedStage): Global[] =>
  outputs.merged.globals.filter(({ referencedBy }) => referencedBy.length > 0);

/** For the last stage before the rasterizer. Empty if it needs nothing. */
export function vertexSurroundings(context: Context, stage: LinkedStage, clampsColors: boolean): string {
  const written = globalsOf(stage).flatMap(({ name, storage }) => (storage === 'out' ? name : []));
  let code = '';
  for (const name of written) {
    if (clampsColors && /^gl_\w+Color$/.test(name)) code += `${name} = clamp(${name}, 0.0, 1.0);\n`;
  }
  if (!written.includes('gl_ClipDistance')) {
    // Without gl_ClipVertex the result is undefined, except that GLSL 1.30 §7.1 holds the position itself to the planes.
    const position =
      stage.outputs.merged.language.version === 130 ? 'gl_Position' : 'gl_ProjectionMatrixInverse * gl_Position';
    const eye = written.includes('gl_ClipVertex') ? 'gl_ClipVertex' : position;
    code += clipDistances(context.raster.clipDistances, eye);
  }
  return code && `void gl_After() {\n${code}}`;
}

/** The declaration, if it needs one, and the name of the output that goes to the first draw buffer. */
function firstColor(globals: Global[]): [declaration: string, name: string | null] {
  for (const { name, storage, builtin, type, qualifiers } of globals) {
    if (name === 'gl_FragColor') return ['', name];
    if (name === 'gl_FragData') return ['', `${name}[0]`];
    const { location, index } = qualifiers.layout;
    if (storage === 'out' && !builtin && location === 0 && !index && type.innermost.name === 'vec4')
      return [`layout(location = 0) out ${type.name} ${name};\n`, type.isArray ? `${name}[0]` : name];
  }
  return ['', null];
}

/** `source` is empty if the shader needs nothing. A global named `gl_OwnX` takes the place of the input `gl_X`. */
export function fragmentSurroundings(
  context: Context,
  stage: LinkedStage,
  situation: Situation,
): Demand & { source: string } {
  const globals = globalsOf(stage);
  const named = (wanted: string): Global | undefined => globals.find(({ name }) => name === wanted);
  const varyings = new Set(named('gl_FogFragCoord') ? ['gl_FogFragCoord'] : []);
  let [declarations, before] = ['', ''];
  for (const name of ['Color', 'SecondaryColor']) {
    const declared = named(`gl_${name}`)?.qualifiers.interpolation;
    if (declared === undefined) continue;
    const interpolation = declared || colorInterpolation(context);
    const input = colorInput(name, interpolation, situation);
    for (const each of input.names) varyings.add(each);
    if (interpolation === declared && !situation.isTwoSided) continue;
    declarations += `${input.declarations}vec4 gl_Own${name};\n`;
    before += `gl_Own${name} = ${input.value};\n`;
  }
  const coordinateSets = listOf(named('gl_TexCoord')?.type.length ?? 0, (set) => set);
  if (coordinateSets.some((set) => isSpriteCoordinate(context, situation, set))) {
    declarations += `vec4 gl_OwnTexCoord[${coordinateSets.length}];\n`;
    for (const set of coordinateSets) {
      const value = isSpriteCoordinate(context, situation, set) ? SPRITE_COORDINATE : `gl_TexCoord[${set}]`;
      before += `gl_OwnTexCoord[${set}] = ${value};\n`;
    }
  }
  const [output, color] = firstColor(globals);
  const others = listOf(named('gl_FragData')?.type.length ?? 0, (index) => `gl_FragData[${index}]`).slice(1);
  const after = fragmentEnding(context, situation, color) + others.map((each) => clamping(situation, each)).join('');
  const source =
    (before || after) && `${declarations}${output}void gl_Before() {\n${before}}\nvoid gl_After() {\n${after}}`;
  return { source, varyings, coordinateSets };
}
