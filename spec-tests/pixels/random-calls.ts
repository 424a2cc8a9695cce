/** Calls to the texture and framebuffer commands with arguments that are plausible, and often just wrong. */
import { SIGNATURES } from '../../src/generated/signatures.js';
import * as constants from '../../src/generated/constants.js';

const GL: any = constants;

const enums = (names: string) => names.split(/\s+/).map((name) => GL[name]);
const matching = (pattern: RegExp) =>
  Object.keys(GL)
    .filter((name) => pattern.test(name))
    .map((name) => GL[name]);

const TARGETS =
  enums(`TEXTURE_2D TEXTURE_2D TEXTURE_2D TEXTURE_1D TEXTURE_3D TEXTURE_1D_ARRAY TEXTURE_2D_ARRAY TEXTURE_RECTANGLE
  TEXTURE_CUBE_MAP TEXTURE_CUBE_MAP_ARRAY TEXTURE_BUFFER TEXTURE_2D_MULTISAMPLE TEXTURE_2D_MULTISAMPLE_ARRAY`);
const OTHER_TARGETS = enums(
  'TEXTURE_CUBE_MAP_POSITIVE_X TEXTURE_CUBE_MAP_NEGATIVE_Z PROXY_TEXTURE_2D PROXY_TEXTURE_3D PROXY_TEXTURE_CUBE_MAP RENDERBUFFER',
);
const INTERNAL_FORMATS =
  enums(`RGBA8 RGBA8 RGBA8 RGBA RGB8 R32F R8UI RGBA32I RGB9_E5 SRGB8_ALPHA8 DEPTH_COMPONENT16 DEPTH24_STENCIL8
  STENCIL_INDEX8 DEPTH_COMPONENT COMPRESSED_RED_RGTC1 COMPRESSED_RGBA_BPTC_UNORM COMPRESSED_RGB8_ETC2 COMPRESSED_RGBA LUMINANCE`);
const ATTACHMENTS = enums(
  'COLOR_ATTACHMENT0 COLOR_ATTACHMENT0 COLOR_ATTACHMENT1 DEPTH_ATTACHMENT STENCIL_ATTACHMENT DEPTH_STENCIL_ATTACHMENT COLOR_ATTACHMENT9 BACK_LEFT DEPTH',
);
const VALUES = [
  0,
  1,
  2,
  -1,
  ...enums('NEAREST LINEAR LINEAR_MIPMAP_LINEAR REPEAT CLAMP_TO_EDGE RED STENCIL_INDEX COMPARE_REF_TO_TEXTURE LESS'),
];
const PARAMETERS = matching(
  /^(TEXTURE_((MIN|MAG)_FILTER|WRAP_.|M.._LOD|(BASE|MAX)_LEVEL|SWIZZLE_\w+|COMPARE_\w+|BORDER_COLOR|IMMUTABLE_FORMAT)|DEPTH_STENCIL_TEXTURE_MODE)$/,
);

/** The values for a parameter: the first row whose pattern fits `command.parameter`. */
// prettier-ignore
const POOLS: [RegExp, number[]][] = [
  [/Framebuffer.*\.target$/, enums('FRAMEBUFFER FRAMEBUFFER READ_FRAMEBUFFER DRAW_FRAMEBUFFER RENDERBUFFER')],
  [/^framebuffer.*\.target$/, enums('FRAMEBUFFER FRAMEBUFFER READ_FRAMEBUFFER')],
  [/enderbuffer.*\.(renderbuffer)?target$/, enums('RENDERBUFFER RENDERBUFFER RENDERBUFFER TEXTURE_2D')],
  [/arget$/, [...TARGETS, ...TARGETS, ...OTHER_TARGETS]],
  [/internalformat$|(ompressed.*|bindImage.*)\.format$/, INTERNAL_FORMATS],
  [/\.format$/, enums('RGBA RGBA RGBA RGB RED RGBA_INTEGER DEPTH_COMPONENT DEPTH_STENCIL STENCIL_INDEX')],
  [/\.type$/, enums('UNSIGNED_BYTE UNSIGNED_BYTE UNSIGNED_BYTE FLOAT INT UNSIGNED_SHORT_5_6_5 UNSIGNED_INT_24_8 DOUBLE')],
  [/\.(attachments?|bufs?|src)$/, [...ATTACHMENTS, ...enums('NONE BACK FRONT RIGHT')]],
  [/^clear.*\.buffer$/, enums('COLOR COLOR DEPTH STENCIL DEPTH_STENCIL')],
  [/Attachment.*\.pname$/, matching(/^FRAMEBUFFER_ATTACHMENT_(?!TEXTURE_3D)/)],
  [/ramebuffer.*\.pname$/, matching(/^(FRAMEBUFFER_DEFAULT_|SAMPLES$|IMPLEMENTATION_COLOR)/)],
  [/enderbuffer.*\.pname$/, matching(/^RENDERBUFFER_/)],
  [/Level.*\.pname$/, matching(/^TEXTURE_(WIDTH|DEPTH|RED_|COMPRESSED$|COMPRESSED_IMAGE|SAMPLES|BUFFER_SIZE|MIN_FILTER)/)],
  [/\.pname$/, PARAMETERS],
  [/\.params?$/, VALUES],
  [/\.mask$/, [...enums('COLOR_BUFFER_BIT COLOR_BUFFER_BIT DEPTH_BUFFER_BIT STENCIL_BUFFER_BIT'), 0x4500, 1]],
  [/\.filter$/, enums('NEAREST NEAREST LINEAR REPEAT')],
  [/\.access$/, enums('READ_ONLY READ_WRITE')],
  [/\.(texture|origtexture|textures|...Name)$/, [0, 1, 1, 2, 2, 3, 4, 5, 6]],
  [/\.(\w*[fF]ramebuffers?|renderbuffers?|samplers?|buffer)$/, [0, 1, 1, 2, 2, 3]],
  [/[lL]evel$|offset$|[XYZ]0?$|\.(x|y|minlayer|layer|drawbuffer|unit|first)$/, [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 4, -1]],
  [/\.border$/, [0, 0, 0, 0, 0, 0, 0, 0, 0, 1]],
  [/\.imageSize$/, [8, 16, 32, 64, 0]],
  [/\.bufSize$/, [65536, 65536, 65536, 4]],
  [/\.(n|count|numAttachments|levels|numlevels|numlayers|samples)$/, [1, 1, 1, 1, 2, 0, 6, -1]],
  [/[dD]epth$/, [1, 1, 1, 4, 6, 0]],
  [/./, [4, 4, 4, 4, 4, 4, 1, 2, 8, 0, -1]],
];

export function poolFor(command: string, parameter: string): number[] {
  return POOLS.find(([pattern]) => pattern.test(`${command}.${parameter}`))![1];
}

const COMMANDS = Object.keys(SIGNATURES).filter(
  (name) =>
    /[tT]ex(?!t?A|P)|[tT]ex(ture)?Param|ramebuffer|enderbuffer|[sS]ampler|Mipmap|copyImage|[rR]eadn?(Pixels|Buffer)|[dD]rawBuffer|^clear(Buffer.?.?.)?$/.test(
      name,
    ) && !/[vV]ertex|Barrier|^gen[TFRS]|activeT/.test(name),
);

const ROOM = 1 << 16;

/** `extremes` are mixed into the numbers, for callers that survive them. */
export function randomCall(random: () => number, extremes: number[] = []): [command: string, ...values: any[]] {
  const pick = <Value>(values: Value[]) => values[Math.floor(random() * values.length)];
  const command = pick(COMMANDS.filter((name) => !/^(delete|create)/.test(name) || random() < 0.2));
  const values = (SIGNATURES[command].slice(2) as string[][]).map(([parameter, type]) => {
    const pool = poolFor(command, parameter);
    const one = () => (extremes.length > 0 && random() < 0.04 ? pick(extremes) : pick(pool));
    if (type.includes('void*')) return new Uint8Array(ROOM);
    if (!type.includes('*')) return type === 'GLboolean' ? random() < 0.5 : one();
    const Elements = type.includes('float') ? Float32Array : type.includes('GLint') ? Int32Array : Uint32Array;
    return Elements.from({ length: 8 }, one);
  });
  return [command, ...values];
}

/** Objects with the small names that the calls use, some with storage and some attached. */
export function populate(gl: any, random: () => number) {
  const pick = (values: number[]) => values[Math.floor(random() * values.length)];
  gl.createBuffers(1);
  gl.namedBufferData(1, 64, null, gl.STATIC_DRAW);
  gl.createSamplers(1);
  gl.createFramebuffers(2);
  gl.createRenderbuffers(2);
  gl.namedRenderbufferStorageMultisample(1, pick([0, 0, 4]), pick(enums('RGBA8 DEPTH24_STENCIL8')), 4, 4);
  for (let name = 1; name <= 4; name++) {
    const target = pick(TARGETS);
    gl.createTextures(target, 1);
    gl.bindTexture(target, name);
    const format = pick(INTERNAL_FORMATS);
    if (random() < 0.3) continue;
    gl.textureStorage1D(name, 2, format, 4);
    gl.textureStorage2D(name, pick([1, 2]), format, 4, 4);
    gl.textureStorage3D(name, 2, format, 4, 4, 6);
    gl.textureStorage2DMultisample(name, 4, format, 4, 4, true);
  }
  gl.genTextures(1);
  gl.namedFramebufferTexture(1, gl.COLOR_ATTACHMENT0, 1, 0);
  gl.namedFramebufferRenderbuffer(2, pick(enums('COLOR_ATTACHMENT0 DEPTH_STENCIL_ATTACHMENT')), gl.RENDERBUFFER, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, pick([0, 1, 2]));
  gl.getError();
}
