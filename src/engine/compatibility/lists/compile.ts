// Turns a call into a step of a display list, with a copy of whatever it points to.
import { COMPATIBILITY_SIGNATURES } from '../../../generated/compatibility/signatures.js';
import * as GL from '../../../generated/constants.js';
import { SIGNATURES } from '../../../generated/signatures.js';
import { onePixel } from '../../commands/transfer/client-memory.js';
import { clientLayout } from '../../formats/client.js';
import type { Call } from '../../model/capture.js';
import type { Context } from '../../model/context.js';
import { fail, Failure, rejectType } from '../../model/rule.js';
import { bytesOf } from '../../model/values.js';
import type { ParameterSignature, Signature } from '../../registry/description.js';
import { enumName } from '../../registry/enum-names.js';
import { twinOf } from '../../registry/selector-free.js';
import { readMap, setMap } from '../evaluators/maps.js';
import { readElements, type ElementsType, type Memory } from '../memory.js';
import { compatibilityRules } from '../rules.js';
import { stateOf } from '../state.js';
import { Location } from '../vertices/locations.js';
import { drawStep, elementStep, type Named } from './draws.js';
import { copyBitmap, copyBlocks, copyImage, copyRun, toPixels, withOwnPixels, type Unpacked } from './pixels.js';
import { callStep, readOffsets, runOffsets } from './replay.js';
import { listRules } from './rules.js';
import type { Step } from './state.js';
import { settingStep } from './vertex-runs.js';

/** §21.4.1, and the later commands of the kinds that it lists. Any command that returns a value also runs at once. */
const RUNS_AT_ONCE = new RegExp(
  `^(${`
    (getn?|gen|create|delete)[A-Z].* (new|end)List (feedback|select)Buffer finish flush debugMessage.* object(Ptr)?Label
    .*Pointer(EXT)? interleavedArrays .*[cC]lient(State|Attrib|ActiveTexture).* .*[vV]ertexArray.* .*VertexAttribArray
    vertexAttrib(Binding|.?Format) vertexBindingDivisor primitiveRestartIndex(NV)? (un)?lockArraysEXT
    pixelStore. readn?Pixels tex(ture)?(Buffer|Storage|View).* texImage.DMultisample generate.*Mipmap invalidate.*
    bind(Vertex)?Buffer.* bind(Textures|Samplers|ImageTextures|ProgramPipeline) bind(Attrib|FragData)Location.*
    .*[bB]uffer(Sub)?Data (namedB|b)ufferStorage flushMapped.* memoryBarrier.* transformFeedback.*
    (bind|blit|blitNamed)(Frame|Render)buffer(EXT)? (frame|render|namedFrame|namedRender)buffer.*
    (attach|detach|compile|specialize)Shader.* shader(Source|Binary) (link|validate)Program.* programBinary
    (begin|end)FragmentShaderATI (passTexCoord|sampleMap|.*FragmentOp.)ATI releaseShaderCompiler`
    .trim()
    .replace(/\s+/g, '|')})$`,
);
const NOT_STORABLE = /Indirect|^draw(Arrays|Elements)Instanced/;
const ARRAY_DRAW = /^(draw|multiDraw)(Arrays|Elements|RangeElements)/;
/** Most of a list is these, and their values need no conversion. */
const FLOAT_ATTRIBUTE = /^(vertex|normal|color|texCoord)(\d)[fd](v?)$/;

const ATTRIBUTE_LOCATIONS: Readonly<Record<string, number>> = {
  vertex: Location.position,
  normal: Location.normal,
  color: Location.color,
  texCoord: Location.textureCoordinates,
};

const TABLE_TYPES: Readonly<Record<string, [type: number, Elements: ElementsType]>> = {
  'const GLfloat*': [GL.FLOAT, Float32Array],
  'const GLuint*': [GL.UNSIGNED_INT, Uint32Array],
  'const GLushort*': [GL.UNSIGNED_SHORT, Uint16Array],
};

const signatureOf = (name: string): Signature => COMPATIBILITY_SIGNATURES[name] ?? SIGNATURES[name];

function runsAtOnce({ name, given }: Call): boolean {
  const twin = twinOf(name)?.twin;
  if (signatureOf(name)[1] !== 'void' || RUNS_AT_ONCE.test(twin ?? name)) return true;
  return /[tT]exImage\dD$/.test(twin ?? name) && enumName(Number(given[twin ? 1 : 0])).includes('PROXY_');
}

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return [...value];
  // A Buffer's own `slice` makes no copy.
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  if (ArrayBuffer.isView(value) && 'length' in value) return (value as Float32Array).slice();
  return bytesOf(value)?.slice() ?? value;
}

function attributeStep({ name, given }: Call): Step | null {
  const match = FLOAT_ATTRIBUTE.exec(name);
  if (!match) return null;
  const source = (match[3] ? given[0] : given) as ArrayLike<number> | null;
  const values = Array.from({ length: Number(match[2]) }, (_, index) => source?.[index] as number);
  if (!values.every((value) => typeof value === 'number')) return null;
  return settingStep(ATTRIBUTE_LOCATIONS[match[1]], values);
}

/** For a parameter that can be an offset into the pixel unpack buffer. */
function unpack(context: Context, [name, cType, , pointer]: ParameterSignature, call: Named): Unpacked {
  const { size } = pointer!;
  const pixels = toPixels(call[name]);
  const integer = (parameter: string): number => Number(call[parameter]) | 0;
  const sizes = ['width', 'height', 'depth'].filter((parameter) => parameter in call).map(integer);
  if (size.kind === 'image') return copyImage(context, integer(size.format), integer(size.type), sizes, pixels);
  if (size.kind === 'bitmap') return copyBitmap(context, size.extent ? sizes : [32, 32], pixels);
  if (size.kind === 'blocks') return copyBlocks(context, integer(size.bytes!), sizes, pixels);
  const [type, Elements] = TABLE_TYPES[cType];
  const count = integer('mapsize');
  const values =
    ArrayBuffer.isView(call[name]) && count > 0 && readElements(call[name] as never, Elements, count, name);
  return copyRun(context, type, count, values ? Array.from(values) : pixels);
}

function copyArgument([name, cType, , pointer]: ParameterSignature, call: Named): unknown {
  const value = call[name];
  if (!pointer && cType !== 'GLsync' && !['number', 'boolean', 'bigint'].includes(typeof value))
    rejectType(name, 'must be a number');
  if (pointer?.size.kind === 'pixel') {
    const pixels = toPixels(value);
    const layout = clientLayout(Number(call.format), Number(call.type));
    if (!layout || pixels === null || typeof pixels === 'number') return null;
    return copyOf(onePixel(pixels, Number(call.type), layout.bytes));
  }
  if (name === 'string' && typeof value === 'object' && !Array.isArray(value))
    return readElements(value as Memory, Uint8Array, Math.max(0, Number(call.len)), name);
  return copyOf(value);
}

function plainStep(context: Context, name: string, parameters: ParameterSignature[], call: Named): Step {
  const source = parameters.find(([, , , pointer]) => pointer?.buffer === 'PIXEL_UNPACK_BUFFER');
  const given = parameters.map((parameter) => (parameter === source ? null : copyArgument(parameter, call)));
  if (!source) return callStep(name, given);
  const { bytes, modes } = unpack(context, source, call);
  const Elements = TABLE_TYPES[source[1]]?.[1] ?? Uint8Array;
  given[parameters.indexOf(source)] = bytes && new Elements(bytes.buffer);
  return withOwnPixels(callStep(name, given), modes);
}

/** For the commands whose arguments must be valid before their pointers can be followed. */
function checkedStep(context: Context, { name, given }: Call, call: Named): Step | null {
  if (ARRAY_DRAW.test(name)) return drawStep(context, name, call);
  if (name === 'arrayElement') return elementStep(context, Number(given[0]) | 0);
  if (name === 'callLists') {
    const offsets = readOffsets(Number(given[0]) | 0, Number(given[1]), given[2] as Memory);
    return (running) => runOffsets(running, offsets);
  }
  if (!/^map[12][fd]$/.test(name)) return null;
  const [target, ...axes] = given.slice(0, -1).map(Number);
  const map = readMap(name.at(-1)!, target, axes, given.at(-1) as Memory);
  return (running) => {
    running.command = name;
    if (stateOf(running).gate.isInsidePrimitive) fail(compatibilityRules.insidePrimitive);
    setMap(running, target, map);
  };
}

/** `null` for a command that lists do not hold. */
export function stepOf(context: Context, call: Call): Step | null {
  const attribute = attributeStep(call);
  if (attribute) return attribute;
  if (runsAtOnce(call)) return null;
  const { name, given } = call;
  if (NOT_STORABLE.test(name)) fail(listRules.notStorable);
  const [, , ...parameters] = signatureOf(name);
  const named = Object.fromEntries(parameters.map(([parameter], index) => [parameter, given[index]]));
  try {
    const step = checkedStep(context, call, named);
    if (step) return step;
  } catch (error) {
    if (!(error instanceof Failure) || error.rule.error === GL.OUT_OF_MEMORY) throw error;
    // A stored command's errors belong to the time when it runs.
    return (running) => {
      running.command = name;
      running.recover(error);
    };
  }
  return plainStep(context, name, parameters, named);
}
