// An enabled program as a whole GLSL shader, which takes the place of the one that fixed function would make.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import type { ProgramImage } from '../../model/program-image.js';
import { fail } from '../../model/rule.js';
import { listOf, OLD_LIMITS } from '../limits.js';
import {
  clamping,
  colorInput,
  colorInterpolation,
  FOG_FACTORS,
  fragmentEnding,
  isSpriteCoordinate,
  SPRITE_COORDINATE,
  type Situation,
} from '../shaders/fragment.js';
import { clipDistances, type Demand } from '../shaders/vertex.js';
import { stateOf } from '../state.js';
import { HELPERS, samplerType } from './instructions.js';
import type { AssemblyProgram } from './objects.js';
import type { Stage } from './registers.js';
import { assemblyRules } from './rules.js';
import { translate, type Translation } from './translate.js';

const translations = new WeakMap<AssemblyProgram, [text: string, translation: Translation]>();

export function translationOf(program: AssemblyProgram, text = program.text): Translation {
  if (translations.get(program)?.[0] !== text)
    translations.set(program, [text, translate(text, program.stage, program.limits)]);
  return translations.get(program)![1];
}

export function enabledProgram(context: Context, stage: Stage): AssemblyProgram | null {
  const target = stateOf(context).assembly[stage];
  if (!target.enabled) return null;
  const { program } = target;
  return program.text ? program : fail(assemblyRules.nothingLoaded, { program });
}

function declarations({ registers: { loaded } }: Translation): string {
  return `${HELPERS}${loaded.length > 0 ? `uniform vec4 parameters[${loaded.length}];\n` : ''}`;
}

export function vertexProgramShader(context: Context, program: AssemblyProgram, clampsColors: boolean): string {
  const translation = translationOf(program);
  const { attributes, results, options } = translation.registers;
  const inputs = [...attributes].map(([name, index]) =>
    name.startsWith('generic') ? `layout(location = ${index}) in vec4 ${name};\n` : '',
  );
  const outputs = [...results].map(([output, value]) => {
    if (output === 'gl_FogFragCoord' || output === 'gl_PointSize') return `${output} = ${value}.x;\n`;
    return `${output} = ${clampsColors && output.endsWith('Color') ? `clamp(${value}, 0.0, 1.0)` : value};\n`;
  });
  const isInvariant = options.has('ARB_position_invariant');
  const eye = isInvariant ? 'gl_ModelViewMatrix * gl_Vertex' : 'gl_ProjectionMatrixInverse * gl_Position';
  return `${declarations(translation)}${inputs.join('')}void main() {
    ${isInvariant ? 'gl_Position = ftransform();' : ''}
    ${translation.body}${outputs.join('')}${clipDistances(context.raster.clipDistances, eye)}
  }`;
}

const FOG_OPTIONS = { ARB_fog_exp: GL.EXP, ARB_fog_exp2: GL.EXP2, ARB_fog_linear: GL.LINEAR };

export function fragmentProgramShader(
  context: Context,
  program: AssemblyProgram,
  situation: Situation,
): Demand & { source: string } {
  const translation = translationOf(program);
  const { attributes, results, options } = translation.registers;
  const varyings = new Set<string>();
  const conventions = ['origin_upper_left', 'pixel_center_integer'].filter((name) =>
    options.has(`ARB_fragment_coord_${name}`),
  );
  let globals = conventions.length > 0 ? `layout(${conventions.join(', ')}) in vec4 gl_FragCoord;\n` : '';
  for (const [unit, target] of translation.units)
    globals += `layout(binding = ${unit}) uniform ${samplerType(target)} unit${unit};\n`;
  let before = '';
  for (const name of ['Color', 'SecondaryColor'].filter((each) => attributes.has(each))) {
    const input = colorInput(name, colorInterpolation(context), situation);
    for (const each of input.names) varyings.add(each);
    globals += input.declarations;
    before += `vec4 ${name} = ${input.value};\n`;
  }
  const sets = listOf(OLD_LIMITS.MAX_TEXTURE_COORDS, (set) => set).filter((set) => attributes.has(`coordinates${set}`));
  const coordinateSets = sets.filter((set) => !isSpriteCoordinate(context, situation, set));
  for (const set of sets)
    before += `vec4 coordinates${set} = ${coordinateSets.includes(set) ? `gl_TexCoord[${set}]` : SPRITE_COORDINATE};\n`;
  const color = results.get('gl_FragColor') ?? results.get('gl_FragData[0]') ?? null;
  const fog = Object.entries(FOG_OPTIONS).find(([option]) => options.has(option))?.[1];
  let after = '';
  if (color && fog) {
    if (situation.clampsFragments) after += `${color} = clamp(${color}, 0.0, 1.0);\n`;
    after += `${color}.rgb = mix(gl_Fog.color.rgb, ${color}.rgb, clamp(${FOG_FACTORS[fog]}, 0.0, 1.0));\n`;
  }
  after += fragmentEnding(context, situation, color);
  for (const [output, value] of results) after += output.startsWith('gl_FragData') ? clamping(situation, value) : '';
  for (const [output, value] of results) after += `${output} = ${value}${output === 'gl_FragDepth' ? '.z' : ''};\n`;
  const source = `${globals}${declarations(translation)}void main() {\n${before}${translation.body}${after}}`;
  if (source.includes('gl_FogFragCoord')) varyings.add('gl_FogFragCoord');
  return { source, varyings, coordinateSets };
}

/** `image` is the link of the program's shader. */
export function loadParameters(context: Context, program: AssemblyProgram, image: ProgramImage): void {
  const uniform = image.linked.uniforms.find(({ name }) => name.startsWith('parameters'));
  if (!uniform) return;
  const { settings, assembly } = stateOf(context);
  const sources = { context, settings, env: assembly[program.stage].env, local: program.local };
  translationOf(program)
    .registers.loaded.slice(0, uniform.arraySize)
    .forEach(({ read }, index) => image.floats.set(read(sources), uniform.word + index * uniform.wordsPerElement));
  image.version++;
}
