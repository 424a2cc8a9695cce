// Commands that make piglit's stock textures and set their parameters.
import type { GLContext } from '../../../src/doors/desktop/index.js';
import type { Command, Session } from '../session.js';
import { enumValue, fail, reals, words } from '../support.js';

const RED_GREEN_BLUE_WHITE = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
  [1, 1, 1, 1],
];

const TARGETS: Record<string, string | undefined> = {
  '1d': '1D',
  '2d': '2D',
  '3d': '3D',
  rect: 'RECTANGLE',
  cube: 'CUBE_MAP',
  '1darray': '1D_ARRAY',
  '2darray': '2D_ARRAY',
  cubearray: 'CUBE_MAP_ARRAY',
};

function targetNamed(gl: GLContext, name: string): number {
  return enumValue(gl, `GL_TEXTURE_${TARGETS[name.toLowerCase()] ?? fail(`unknown texture target ${name}`)}`);
}

function setParameters(gl: GLContext, target: number, filter: number, wrap: number): void {
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, name, filter);
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) gl.texParameteri(target, name, wrap);
}

/** Leaves its unit active, which is how `texparameter` finds it. */
function createTexture(session: Session, unit: string, targetName: string, [width, height = 1]: number[]): number {
  const { gl } = session;
  const target = targetNamed(gl, targetName);
  const [name] = gl.genTextures(1);
  gl.activeTexture(gl.TEXTURE0 + Number(unit));
  gl.bindTexture(target, name);
  session.textures.set(Number(unit), { name, target, width, height });
  return target;
}

interface Image {
  /** As many numbers as the image has dimensions. */
  size: number[];
  texel: (x: number, y: number, z: number) => number[];
  internalFormat?: number;
  format?: number;
  level?: number;
}

function upload(
  gl: GLContext,
  target: number,
  { size, texel, internalFormat = gl.RGBA8, format = gl.RGBA, level = 0 }: Image,
): void {
  const [width, height = 1, depth = 1] = size;
  const values = Array.from({ length: width * height * depth }, (_, index) =>
    texel(index % width, Math.floor(index / width) % height, Math.floor(index / (width * height))),
  ).flat();
  const [type, data] =
    format === gl.RGBA_INTEGER ? [gl.INT, new Int32Array(values)] : [gl.FLOAT, new Float32Array(values)];
  if (size.length === 1) gl.texImage1D(target, level, internalFormat, width, 0, format, type, data);
  else if (size.length === 2) gl.texImage2D(target, level, internalFormat, width, height, 0, format, type, data);
  else gl.texImage3D(target, level, internalFormat, width, height, depth, 0, format, type, data);
}

function stockTexture(session: Session, unit: string, targetName: string, image: Image): number {
  const { gl } = session;
  const target = createTexture(session, unit, targetName, image.size);
  setParameters(gl, target, gl.NEAREST, gl.CLAMP_TO_EDGE);
  if (target !== gl.TEXTURE_CUBE_MAP) upload(gl, target, image);
  else for (let face = 0; face < 6; face++) upload(gl, gl.TEXTURE_CUBE_MAP_POSITIVE_X + face, image);
  return target;
}

function sizeOf(text: string): number[] {
  return words(text).map(Number);
}

/** Four colours, in the order bottom left, bottom right, top left, top right. */
function quadrants(colors: number[][], [left, bottom]: number[]): Image['texel'] {
  return (x, y) => colors[Number(x >= left) + 2 * Number(y >= bottom)];
}

function rgbw(session: Session, unit: string, sizes: string, format = 'GL_RGBA8'): void {
  const size = sizeOf(sizes);
  const texel = quadrants(
    RED_GREEN_BLUE_WHITE,
    size.map((extent) => extent >> 1),
  );
  stockTexture(session, unit, '2D', { size, texel, internalFormat: enumValue(session.gl, format) });
}

/** Each layer, or each texel of a 1D texture, has the next of the four colours. */
function rgbwLayers(session: Session, targetName: string, unit: string, sizes = '4'): void {
  const size = sizeOf(sizes);
  stockTexture(session, unit, targetName, {
    size,
    texel: (...place) => RED_GREEN_BLUE_WHITE[place[size.length - 1] % 4],
  });
}

/** Repeats the four quadrants, each of which is `square` in size. */
function tiled(
  session: Session,
  unit: string,
  level: string,
  size: number[],
  square: number[],
  colors: number[][],
): void {
  const { gl } = session;
  const tile = quadrants(colors, square);
  const texel = (x: number, y: number): number[] => tile(x % (2 * square[0]), y % (2 * square[1]), 0);
  setParameters(
    gl,
    stockTexture(session, unit, '2D', { size, texel, level: Number(level) }),
    gl.NEAREST,
    gl.CLAMP_TO_BORDER,
  );
  gl.texParameterfv(gl.TEXTURE_2D, gl.TEXTURE_BORDER_COLOR, RED_GREEN_BLUE_WHITE[0]);
}

function checkerboard(session: Session, unit: string, level: string, numbers: string): void {
  const [width, height, ...channels] = reals(numbers, 10);
  const [first, second] = [channels.slice(0, 4), channels.slice(4)];
  tiled(session, unit, level, [width, height], [width >> 1 || 1, height >> 1 || 1], [first, second, second, first]);
}

function quads(session: Session, unit: string, level: string, numbers: string): void {
  const values = reals(numbers, 20);
  tiled(
    session,
    unit,
    level,
    values.slice(0, 2),
    values.slice(2, 4),
    [4, 8, 12, 16].map((start) => values.slice(start, start + 4)),
  );
}

function mipTree(session: Session, unit: string): void {
  const { gl } = session;
  const [base, ...smaller] = RED_GREEN_BLUE_WHITE.map((color, level) => ({
    size: [8 >> level, 8 >> level],
    level,
    texel: () => color,
  }));
  stockTexture(session, unit, '2D', base);
  for (const image of smaller) upload(gl, gl.TEXTURE_2D, image);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
}

/** Depth rises from 0 at the left to 1 at the right. */
function shadow(session: Session, targetName: string, unit: string, sizes: string): void {
  const { gl } = session;
  const size = sizeOf(sizes);
  if (targetName === 'Cube') size[1] ??= size[0];
  const image = {
    size,
    texel: (x: number) => [x / (size[0] - 1)],
    internalFormat: gl.DEPTH_COMPONENT,
    format: gl.DEPTH_COMPONENT,
  };
  const target = stockTexture(session, unit, targetName, image);
  gl.texParameteri(target, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
  gl.texParameteri(target, gl.TEXTURE_COMPARE_FUNC, gl.GREATER);
  if (session.predatesCore) setParameter(session, targetName, 'depth_mode', 'luminance');
}

function integers(session: Session, unit: string, numbers: string, format: string): void {
  const { gl } = session;
  const [width, height, blue, alpha] = reals(numbers, 4);
  const texel = (x: number, y: number): number[] => [x, y, blue, alpha];
  stockTexture(session, unit, '2D', {
    size: [width, height],
    texel,
    internalFormat: enumValue(gl, format),
    format: gl.RGBA_INTEGER,
  });
}

function storage(session: Session, unit: string, targetName: string, formatName: string, numbers: string): void {
  const { gl } = session;
  const [levels, width, height, depth] = sizeOf(numbers);
  const target = createTexture(session, unit, targetName, [width, height]);
  const format = enumValue(gl, formatName);
  if (height === undefined) gl.texStorage1D(target, levels, format, width);
  else if (depth === undefined) gl.texStorage2D(target, levels, format, width, height);
  else gl.texStorage3D(target, levels, format, width, height, depth);
}

function bindImage(session: Session, unit: string, format: string): void {
  const { gl } = session;
  gl.bindImageTexture(Number(unit), session.texture(unit).name, 0, true, 0, gl.READ_WRITE, enumValue(gl, format));
}

const PARAMETERS: Record<string, string | undefined> = { min: 'min_filter', mag: 'mag_filter' };
const VALUES: Record<string, string | undefined> = { r: 'red', g: 'green', b: 'blue', a: 'alpha' };

/** The core profile has swizzles in place of depth modes. */
const DEPTH_MODES: Record<string, string[] | undefined> = {
  red: ['RED', 'ZERO', 'ZERO', 'ONE'],
  luminance: ['RED', 'RED', 'RED', 'ONE'],
  intensity: ['RED', 'RED', 'RED', 'RED'],
  alpha: ['ZERO', 'ZERO', 'ZERO', 'RED'],
};

function setParameter({ gl }: Session, targetName: string, name: string, value: string): void {
  const target = targetNamed(gl, targetName);
  if (name === 'depth_mode') {
    const sources = DEPTH_MODES[value] ?? fail(`unknown depth mode ${value}`);
    return gl.texParameteriv(
      target,
      gl.TEXTURE_SWIZZLE_RGBA,
      sources.map((source) => enumValue(gl, `GL_${source}`)),
    );
  }
  const parameter = enumValue(gl, `GL_TEXTURE_${PARAMETERS[name] ?? name}`.toUpperCase());
  if (name === 'border_color') gl.texParameterfv(target, parameter, reals(value, 4));
  else if (/^[-\d.]/.test(value)) gl.texParameterf(target, parameter, reals(value, 1)[0]);
  else gl.texParameteri(target, parameter, enumValue(gl, `GL_${VALUES[value] ?? value}`.toUpperCase()));
}

export const TEXTURE_COMMANDS: Command[] = [
  [/^texture rgbw (\d+) ?\((.+)\)(?: (GL_\w+))?$/, rgbw],
  [/^texture (?:rgbw|junk) (1D|3D|[12]DArray) (\d+)(?: ?\((.+)\))?$/, rgbwLayers],
  [/^texture checkerboard (\d+) (\d+) (.+)$/, checkerboard],
  [/^texture quads (\d+) (\d+) (.+)$/, quads],
  [/^texture miptree (\d+)$/, mipTree],
  [/^texture shadow(\w+) (\d+) ?\((.+)\)$/, shadow],
  [/^texture integer (\d+) (.+) (GL_\w+)$/, integers],
  [/^texture storage (\d+) (\w+) (GL_\w+) ?\((.+)\)$/, storage],
  [/^image texture (\d+) (GL_\w+)$/, bindImage],
  [/^texparameter (\w+) (\w+) (.+)$/, setParameter],
];
