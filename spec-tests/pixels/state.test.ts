// Chapter 23: the initial value of each variable of chapters 8, 9, 13, 14, 17 and 18, and its value once set.
import { describe, expect, test } from 'vitest';
import { hasMesa } from '../support/mesa.js';
import { bindNewFramebuffer, createTexture, GL, open, peers, texture2D } from './support.js';

/** Values are numbers or the names of enums. `set` is a command with its arguments, and leads to `changed`. */
type Row = [pname: string, initial: string, set?: string, changed?: string];

const numbers = (text: string) => text.split(' ').map((word) => GL[word] ?? Number(word));

function run(gl: any, calls: string) {
  for (const call of calls.split('; ')) {
    const [command, ...rest] = call.replace(/\[.*\]/, (list) => list.replaceAll(' ', ',')).split(' ');
    gl[command](
      ...rest.map((word) =>
        word.startsWith('[') ? numbers(word.slice(1, -1).replaceAll(',', ' ')) : numbers(word)[0],
      ),
    );
  }
}

const OFF = `DEPTH_CLAMP RASTERIZER_DISCARD PROGRAM_POINT_SIZE LINE_SMOOTH POLYGON_SMOOTH CULL_FACE POLYGON_OFFSET_POINT
  POLYGON_OFFSET_LINE POLYGON_OFFSET_FILL SAMPLE_ALPHA_TO_COVERAGE SAMPLE_ALPHA_TO_ONE SAMPLE_COVERAGE SAMPLE_SHADING
  SAMPLE_MASK SCISSOR_TEST STENCIL_TEST DEPTH_TEST BLEND FRAMEBUFFER_SRGB COLOR_LOGIC_OP TEXTURE_CUBE_MAP_SEAMLESS`.split(
  /\s+/,
);
const MODES = `SWAP_BYTES LSB_FIRST ROW_LENGTH IMAGE_HEIGHT SKIP_PIXELS SKIP_ROWS SKIP_IMAGES COMPRESSED_BLOCK_WIDTH
  COMPRESSED_BLOCK_HEIGHT COMPRESSED_BLOCK_DEPTH COMPRESSED_BLOCK_SIZE`.split(/\s+/);
const TARGETS =
  '1D 2D 3D 1D_ARRAY 2D_ARRAY RECTANGLE BUFFER CUBE_MAP CUBE_MAP_ARRAY 2D_MULTISAMPLE 2D_MULTISAMPLE_ARRAY'.split(' ');
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
const NEW_FRAMEBUFFER = 'genFramebuffers 1; bindFramebuffer FRAMEBUFFER 1';

const ROWS: Row[] = [
  ...[...OFF, ...EIGHT.map((index) => `CLIP_DISTANCE${index}`)].map((name): Row => [name, '0', `enable ${name}`, '1']),
  ...['MULTISAMPLE', 'DITHER'].map((name): Row => [name, '1', `disable ${name}`, '0']),
  ...['PACK', 'UNPACK'].flatMap((direction): Row[] => [
    ...MODES.map((mode): Row => [`${direction}_${mode}`, '0', `pixelStorei ${direction}_${mode} 1`, '1']),
    [`${direction}_ALIGNMENT`, '4', `pixelStoref ${direction}_ALIGNMENT 1.9`, '2'],
  ]),
  ...['LINE_SMOOTH', 'POLYGON_SMOOTH', 'TEXTURE_COMPRESSION', 'FRAGMENT_SHADER_DERIVATIVE'].map((name): Row => [
    `${name}_HINT`,
    'DONT_CARE',
    `hint ${name}_HINT NICEST`,
    'NICEST',
  ]),
  ...TARGETS.map((name): Row => [`TEXTURE_BINDING_${name}`, '0', `genTextures 1; bindTexture TEXTURE_${name} 1`, '1']),
  ...[
    ['STENCIL_', 'FRONT'],
    ['STENCIL_BACK_', 'BACK'],
  ].flatMap(([prefix, face]): Row[] => [
    [`${prefix}FUNC`, 'ALWAYS', `stencilFuncSeparate ${face} LESS 300 5`, 'LESS'],
    [`${prefix}REF`, '0', 'stencilFunc LESS 300 5', '255'],
    [`${prefix}VALUE_MASK`, '0xffffffff', `stencilFuncSeparate ${face} LESS 300 5`, '5'],
    [`${prefix}WRITEMASK`, '0xffffffff', `stencilMask 1; stencilMaskSeparate ${face} 6`, '6'],
    [`${prefix}FAIL`, 'KEEP', 'stencilOp INCR DECR INVERT', 'INCR'],
    [`${prefix}PASS_DEPTH_FAIL`, 'KEEP', `stencilOpSeparate ${face} INCR DECR INVERT`, 'DECR'],
    [`${prefix}PASS_DEPTH_PASS`, 'KEEP', `stencilOpSeparate ${face} INCR DECR INVERT`, 'INVERT'],
  ]),
  ...EIGHT.slice(1).map((index): Row => [
    `DRAW_BUFFER${index}`,
    'NONE',
    `${NEW_FRAMEBUFFER}; drawBuffers 8 [${EIGHT.map((at) => `COLOR_ATTACHMENT${7 - at}`).join(' ')}]`,
    `COLOR_ATTACHMENT${7 - index}`,
  ]),
  ['VIEWPORT', '0 0 8 8', 'viewport -40000 2 3 20000', '-32768 2 3 16384'],
  ['DEPTH_RANGE', '0 1', 'depthRange 0.5 0.5; depthRangef 2 -1', '1 0'],
  ['SCISSOR_BOX', '0 0 8 8', 'scissor -1 2 3 4', '-1 2 3 4'],
  ['CLIP_ORIGIN', 'LOWER_LEFT', 'clipControl UPPER_LEFT ZERO_TO_ONE', 'UPPER_LEFT'],
  ['CLIP_DEPTH_MODE', 'NEGATIVE_ONE_TO_ONE', 'clipControl UPPER_LEFT ZERO_TO_ONE', 'ZERO_TO_ONE'],
  ['PROVOKING_VERTEX', 'LAST_VERTEX_CONVENTION', 'provokingVertex FIRST_VERTEX_CONVENTION', 'FIRST_VERTEX_CONVENTION'],
  ['CLAMP_READ_COLOR', 'FIXED_ONLY', 'clampColor CLAMP_READ_COLOR TRUE', 'TRUE'],
  ['POINT_SIZE', '1', 'pointSize 2.75', '2.75'],
  [
    'POINT_FADE_THRESHOLD_SIZE',
    '1',
    'pointParameterf POINT_FADE_THRESHOLD_SIZE 3; pointParameterfv POINT_FADE_THRESHOLD_SIZE [0.25]',
    '0.25',
  ],
  ['POINT_SPRITE_COORD_ORIGIN', 'UPPER_LEFT', 'pointParameteriv POINT_SPRITE_COORD_ORIGIN [LOWER_LEFT]', 'LOWER_LEFT'],
  ['LINE_WIDTH', '1', 'lineWidth 100.25', '100.25'],
  ['CULL_FACE_MODE', 'BACK', 'cullFace FRONT', 'FRONT'],
  ['FRONT_FACE', 'CCW', 'frontFace CW', 'CW'],
  ['POLYGON_MODE', 'FILL FILL', 'polygonMode FRONT_AND_BACK LINE', 'LINE LINE'],
  ['POLYGON_OFFSET_FACTOR', '0', 'polygonOffset -1.25 2', '-1.25'],
  ['POLYGON_OFFSET_UNITS', '0', 'polygonOffsetClamp 1 2 3', '2'],
  ['POLYGON_OFFSET_CLAMP', '0', 'polygonOffsetClamp 1 2 3', '3'],
  ['SAMPLE_COVERAGE_VALUE', '1', 'sampleCoverage -1 1', '0'],
  ['SAMPLE_COVERAGE_INVERT', '0', 'sampleCoverage 0.5 1', '1'],
  ['MIN_SAMPLE_SHADING_VALUE', '0', 'minSampleShading 7', '1'],
  ['ACTIVE_TEXTURE', 'TEXTURE0', 'activeTexture TEXTURE7', 'TEXTURE7'],
  ['SAMPLER_BINDING', '0', 'genSamplers 1; bindSampler 3 1; activeTexture TEXTURE3', '1'],
  ['DEPTH_FUNC', 'LESS', 'depthFunc GEQUAL', 'GEQUAL'],
  ['DEPTH_WRITEMASK', '1', 'depthMask 0', '0'],
  ['BLEND_SRC_RGB', 'ONE', 'blendFunc SRC_ALPHA DST_COLOR', 'SRC_ALPHA'],
  ['BLEND_DST_RGB', 'ZERO', 'blendFunc SRC_ALPHA DST_COLOR', 'DST_COLOR'],
  ['BLEND_SRC_ALPHA', 'ONE', 'blendFuncSeparate ONE ONE SRC_COLOR DST_ALPHA', 'SRC_COLOR'],
  ['BLEND_DST_ALPHA', 'ZERO', 'blendFuncSeparate ONE ONE SRC_COLOR DST_ALPHA', 'DST_ALPHA'],
  ['BLEND_EQUATION_RGB', 'FUNC_ADD', 'blendEquation MIN', 'MIN'],
  ['BLEND_EQUATION_ALPHA', 'FUNC_ADD', 'blendEquationSeparate MIN MAX', 'MAX'],
  ['BLEND_COLOR', '0 0 0 0', 'blendColor 1 0.5 0 0.25', '1 0.5 0 0.25'],
  ['LOGIC_OP_MODE', 'COPY', 'logicOp XOR', 'XOR'],
  ['COLOR_WRITEMASK', '1 1 1 1', 'colorMask 0 1 0 1', '0 1 0 1'],
  ['COLOR_CLEAR_VALUE', '0 0 0 0', 'clearColor 1 -0.5 0 0.25', '1 -0.5 0 0.25'],
  ['DEPTH_CLEAR_VALUE', '1', 'clearDepth 0.5; clearDepthf -3', '0'],
  ['STENCIL_CLEAR_VALUE', '0', 'clearStencil 300', '300'],
  ['DRAW_FRAMEBUFFER_BINDING', '0', 'genFramebuffers 1; bindFramebuffer DRAW_FRAMEBUFFER 1', '1'],
  ['READ_FRAMEBUFFER_BINDING', '0', 'genFramebuffers 1; bindFramebuffer READ_FRAMEBUFFER 1', '1'],
  ['RENDERBUFFER_BINDING', '0', 'genRenderbuffers 1; bindRenderbuffer RENDERBUFFER 1', '1'],
  ['DRAW_BUFFER', 'BACK', NEW_FRAMEBUFFER, 'COLOR_ATTACHMENT0'],
  ['DRAW_BUFFER0', 'BACK', 'namedFramebufferDrawBuffer 0 FRONT_LEFT', 'FRONT_LEFT'],
  ['DRAW_BUFFER0', 'BACK', 'drawBuffer NONE', 'NONE'],
  ['READ_BUFFER', 'BACK', 'readBuffer FRONT', 'FRONT'],
  ['DOUBLEBUFFER', '1', NEW_FRAMEBUFFER, '0'],
  ['STEREO', '0'],
  ['SAMPLE_BUFFERS', '0'],
  ['SAMPLES', '0'],
  ['IMPLEMENTATION_COLOR_READ_FORMAT', 'RGBA'],
  ['IMPLEMENTATION_COLOR_READ_TYPE', 'UNSIGNED_BYTE'],
];

const BIND_IMAGE = 'createTextures TEXTURE_3D 1; bindImageTexture 3 1 2 1 4 WRITE_ONLY RG16F';

/** Read at index 3, or at 0 for the sample mask. */
const INDEXED_ROWS: Row[] = [
  ['VIEWPORT', '0 0 8 8', 'viewportIndexedfv 3 [0.25 2 3 4]', '0.25 2 3 4'],
  ['DEPTH_RANGE', '0 1', 'depthRangeIndexed 3 0.5 0', '0.5 0'],
  ['SCISSOR_BOX', '0 0 8 8', 'scissorArrayv 2 2 [0 0 0 0 9 9 9 9]; scissorIndexedv 3 [1 2 3 4]', '1 2 3 4'],
  ['SCISSOR_TEST', '0', 'enablei SCISSOR_TEST 3', '1'],
  ['BLEND', '0', 'enablei BLEND 3', '1'],
  ['BLEND_SRC_RGB', 'ONE', 'blendFunci 3 SRC_ALPHA DST_COLOR', 'SRC_ALPHA'],
  ['BLEND_DST_RGB', 'ZERO', 'blendFunci 3 SRC_ALPHA DST_COLOR', 'DST_COLOR'],
  ['BLEND_SRC_ALPHA', 'ONE', 'blendFuncSeparatei 3 ONE ONE SRC_COLOR DST_ALPHA', 'SRC_COLOR'],
  ['BLEND_DST_ALPHA', 'ZERO', 'blendFuncSeparatei 3 ONE ONE SRC_COLOR DST_ALPHA', 'DST_ALPHA'],
  ['BLEND_EQUATION_RGB', 'FUNC_ADD', 'blendEquationi 3 MIN', 'MIN'],
  ['BLEND_EQUATION_ALPHA', 'FUNC_ADD', 'blendEquationSeparatei 3 MIN MAX', 'MAX'],
  ['COLOR_WRITEMASK', '1 1 1 1', 'colorMaski 3 0 1 1 0', '0 1 1 0'],
  ['SAMPLE_MASK_VALUE', '0xffffffff', 'sampleMaski 0 5', '5'],
  ['SAMPLER_BINDING', '0', 'createSamplers 1; bindSamplers 3 1 [1]', '1'],
  ...TARGETS.map((name): Row => [
    `TEXTURE_BINDING_${name}`,
    '0',
    `createTextures TEXTURE_${name} 1; bindTextures 2 2 [0 1]`,
    '1',
  ]),
  ['IMAGE_BINDING_NAME', '0', BIND_IMAGE, '1'],
  ['IMAGE_BINDING_LEVEL', '0', BIND_IMAGE, '2'],
  ['IMAGE_BINDING_LAYERED', '0', BIND_IMAGE, '1'],
  ['IMAGE_BINDING_LAYER', '0', BIND_IMAGE, '4'],
  ['IMAGE_BINDING_ACCESS', 'READ_ONLY', BIND_IMAGE, 'WRITE_ONLY'],
  ['IMAGE_BINDING_FORMAT', 'R8', BIND_IMAGE, 'RG16F'],
];

/** §2.2.2: the five ways of reading one value. */
function expectEveryType(pname: string, text: string, read: (type: string) => unknown[]) {
  const values = numbers(text);
  const isNormalized = /DEPTH_RANGE|BLEND_COLOR|(COLOR|DEPTH)_CLEAR/.test(pname);
  const integers = values.map(
    (value) => Math.sign(value) * Math.round(Math.abs(value) * (isNormalized ? 2 ** 31 - 1 : 1)),
  );
  expect(read('Double')).toEqual(values);
  expect(read('Float')).toEqual(values.map(Math.fround));
  expect(read('Boolean')).toEqual(values.map(Boolean));
  expect(read('Integer64')).toEqual(integers);
  expect(read('Integer')).toEqual(integers.map((value) => value | 0));
}

test.each(ROWS)('%s starts as %s', (pname, initial, set, changed) => {
  const gl = open();
  const read = (type: string) => gl[`get${type}v`](gl[pname]);
  expectEveryType(pname, initial, read);
  if (set === undefined) return;
  run(gl, set);
  expectEveryType(pname, changed!, read);
  if (/^(en|dis)able/.test(set)) expect(gl.isEnabled(gl[pname])).toBe(changed === '1');
});

test.each(INDEXED_ROWS)('%s starts as %s at each index', (pname, initial, set, changed) => {
  const gl = open();
  const at = (index: number) => (type: string) => gl[`get${type}i_v`](gl[pname], index);
  const index = pname === 'SAMPLE_MASK_VALUE' ? 0 : 3;
  expectEveryType(pname, initial, at(index));
  run(gl, set!);
  expectEveryType(pname, changed!, at(index));
  if (index > 0) expectEveryType(pname, initial, at(4));
  if (set!.startsWith('enablei')) expect([3, 4].map((each) => gl.isEnabledi(gl[pname], each))).toEqual([true, false]);
});

const SAMPLER_ROWS = [
  ['TEXTURE_MIN_FILTER', 'NEAREST_MIPMAP_LINEAR', 'LINEAR'],
  ['TEXTURE_MAG_FILTER', 'LINEAR', 'NEAREST'],
  ...['S', 'T', 'R'].map((axis) => [`TEXTURE_WRAP_${axis}`, 'REPEAT', 'MIRROR_CLAMP_TO_EDGE']),
  ['TEXTURE_MIN_LOD', '-1000', '2'],
  ['TEXTURE_MAX_LOD', '1000', '3'],
  ['TEXTURE_LOD_BIAS', '0', '4'],
  ['TEXTURE_MAX_ANISOTROPY', '1', '8'],
  ['TEXTURE_COMPARE_MODE', 'NONE', 'COMPARE_REF_TO_TEXTURE'],
  ['TEXTURE_COMPARE_FUNC', 'LEQUAL', 'NOTEQUAL'],
  ['TEXTURE_BORDER_COLOR', '0 0 0 0'],
];

const TEXTURE_ROWS = [
  ['TEXTURE_BASE_LEVEL', '0', '2'],
  ['TEXTURE_MAX_LEVEL', '1000', '3'],
  ...['RED', 'GREEN', 'BLUE', 'ALPHA'].map((name) => [`TEXTURE_SWIZZLE_${name[0]}`, name, 'ONE']),
  ['TEXTURE_SWIZZLE_RGBA', 'RED GREEN BLUE ALPHA', 'ZERO ONE RED RED'],
  ['DEPTH_STENCIL_TEXTURE_MODE', 'DEPTH_COMPONENT', 'STENCIL_INDEX'],
  ['TEXTURE_TARGET', 'TEXTURE_2D'],
  ['IMAGE_FORMAT_COMPATIBILITY_TYPE', 'IMAGE_FORMAT_COMPATIBILITY_BY_SIZE'],
  ...'IMMUTABLE_FORMAT IMMUTABLE_LEVELS VIEW_MIN_LEVEL VIEW_NUM_LEVELS VIEW_MIN_LAYER VIEW_NUM_LAYERS'
    .split(' ')
    .map((name) => [`TEXTURE_${name}`, '0']),
];

describe.each(['Tex', 'Texture', 'Sampler'])('%sParameter', (family) => {
  const setter = `${family.toLowerCase()}Parameter`;
  const create = (gl: any) => {
    const [name] = family === 'Sampler' ? gl.genSamplers(1) : gl.createTextures(gl.TEXTURE_2D, 1);
    if (family === 'Tex') gl.bindTexture(gl.TEXTURE_2D, name);
    return family === 'Tex' ? gl.TEXTURE_2D : name;
  };

  test('each parameter starts as specified, and is set and read through every type', () => {
    const gl = open();
    for (const [pname, initial, changed] of [...SAMPLER_ROWS, ...(family === 'Sampler' ? [] : TEXTURE_ROWS)]) {
      for (const suffix of changed?.includes(' ')
        ? ['fv', 'iv', 'Iiv', 'Iuiv']
        : ['f', 'i', 'fv', 'iv', 'Iiv', 'Iuiv']) {
        const object = create(gl);
        const read = () =>
          ['fv', 'iv', 'Iiv', 'Iuiv'].map((type) =>
            gl[`get${family}Parameter${type}`](object, gl[pname]).map((value: number) => value | 0),
          );
        expect(read(), pname).toEqual(Array(4).fill(numbers(initial)));
        if (!changed) continue;
        gl[setter + suffix](object, gl[pname], suffix.endsWith('v') ? numbers(changed) : numbers(changed)[0]);
        expect(read(), pname).toEqual(Array(4).fill(numbers(changed)));
      }
    }
  });

  test('the border color is normalized by the plain integer forms only', () => {
    const gl = open();
    const object = create(gl);
    const through = (set: string, values: number[], get: string) => {
      gl[setter + set](object, gl.TEXTURE_BORDER_COLOR, values);
      return gl[`get${family}Parameter${get}`](object, gl.TEXTURE_BORDER_COLOR);
    };
    expect(through('iv', [2 ** 31 - 1, -(2 ** 31), 0, 2 ** 30], 'fv')).toEqual([1, -1, 0, 0.5]);
    expect(through('fv', [1, -1, 0, 0], 'iv')).toEqual([2 ** 31 - 1, 1 - 2 ** 31, 0, 0]);
    expect(through('Iiv', [-5, 2 ** 31 - 1, 0, 1], 'Iiv')).toEqual([-5, 2 ** 31 - 1, 0, 1]);
    expect(through('Iuiv', [2 ** 32 - 1, 7, 0, 1], 'Iuiv')).toEqual([2 ** 32 - 1, 7, 0, 1]);
  });
});

const CHANNELS = ['RED', 'GREEN', 'BLUE', 'ALPHA', 'DEPTH'];
const LEVEL_PNAMES = [
  ...'WIDTH HEIGHT DEPTH SAMPLES SHARED_SIZE STENCIL_SIZE COMPRESSED BUFFER_OFFSET BUFFER_SIZE BUFFER_DATA_STORE_BINDING'.split(
    ' ',
  ),
  ...CHANNELS.flatMap((channel) => [`${channel}_SIZE`, `${channel}_TYPE`]),
].map((name) => `TEXTURE_${name}`);

test('levels, renderbuffers and framebuffers start empty', () => {
  const gl = open();
  const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
  const level = (pname: string) => [
    ...['iv', 'fv'].flatMap((type) => gl[`getTextureLevelParameter${type}`](texture, 1, gl[pname])),
    ...['iv', 'fv'].flatMap((type) => gl[`getTexLevelParameter${type}`](gl.PROXY_TEXTURE_2D, 1, gl[pname])),
  ];
  for (const pname of LEVEL_PNAMES) expect(level(pname), pname).toEqual([0, 0, 0, 0]);
  expect(level('TEXTURE_INTERNAL_FORMAT')).toEqual(Array(4).fill(gl.RGBA));
  expect(level('TEXTURE_FIXED_SAMPLE_LOCATIONS')).toEqual([1, 1, 1, 1]);
  expect(gl.getTexLevelParameteriv(gl.TEXTURE_BUFFER, 0, gl.TEXTURE_INTERNAL_FORMAT)).toEqual([gl.R8]);
  expect(
    [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_WRAP_S].flatMap((pname) => gl.getTexParameteriv(gl.TEXTURE_RECTANGLE, pname)),
  ).toEqual([gl.LINEAR, gl.CLAMP_TO_EDGE]);

  const [renderbuffer] = gl.createRenderbuffers(1);
  for (const name of [
    'WIDTH',
    'HEIGHT',
    'SAMPLES',
    'INTERNAL_FORMAT',
    ...[...CHANNELS, 'STENCIL'].map((channel) => `${channel}_SIZE`),
  ]) {
    expect(gl.getNamedRenderbufferParameteriv(renderbuffer, gl[`RENDERBUFFER_${name}`]), name).toEqual([
      name === 'INTERNAL_FORMAT' ? gl.RGBA : 0,
    ]);
  }
  const framebuffer = bindNewFramebuffer(gl);
  for (const pname of ['WIDTH', 'HEIGHT', 'LAYERS', 'SAMPLES', 'FIXED_SAMPLE_LOCATIONS'].map(
    (name) => gl[`FRAMEBUFFER_DEFAULT_${name}`],
  )) {
    expect(gl.getFramebufferParameteriv(gl.FRAMEBUFFER, pname)).toEqual([0]);
    gl.namedFramebufferParameteri(framebuffer, pname, 1);
    expect(gl.getNamedFramebufferParameteriv(framebuffer, pname)).toEqual([1]);
  }
  expect(gl.getIntegerv(gl.SAMPLES)).toEqual([4]);
  for (const pname of [gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME]) {
    expect(gl.getFramebufferAttachmentParameteriv(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT7, pname)).toEqual([0]);
  }
});

describe.skipIf(!hasMesa())('against Mesa', () => {
  const onBoth = peers();
  const FORMATS = [
    'RGBA8',
    'RG16F',
    'R32I',
    'RGB10_A2UI',
    'RGB565',
    'R11F_G11F_B10F',
    'SRGB8_ALPHA8',
    'RG8_SNORM',
    'DEPTH_COMPONENT16',
    'DEPTH32F_STENCIL8',
  ];
  const expectSame = (describe: (gl: any) => object) => {
    const [ours, mesa] = onBoth(describe);
    expect(ours).toEqual(mesa);
  };
  const table = (pnames: string[], read: (pname: number) => number[]) =>
    Object.fromEntries(pnames.map((pname) => [pname, read(GL[pname])]));

  test.each(FORMATS)('levels and attachments of %s', (format) => {
    const attachment = format.startsWith('DEPTH') ? GL.DEPTH_ATTACHMENT : GL.COLOR_ATTACHMENT0;
    const pnames = [
      'OBJECT_TYPE',
      'COMPONENT_TYPE',
      'COLOR_ENCODING',
      'TEXTURE_LEVEL',
      'TEXTURE_LAYER',
      'TEXTURE_CUBE_MAP_FACE',
      'LAYERED',
      ...CHANNELS.map((channel) => `${channel}_SIZE`),
    ];
    for (const target of ['TEXTURE_2D_ARRAY', 'TEXTURE_CUBE_MAP']) {
      expectSame((gl) => {
        const texture = createTexture(gl, target, format, [6, 6, 4], 2);
        const framebuffer = bindNewFramebuffer(gl);
        gl.namedFramebufferTextureLayer(framebuffer, attachment, texture, 1, 3);
        return {
          ...table(LEVEL_PNAMES, (pname) => gl.getTextureLevelParameteriv(texture, 1, pname)),
          ...table(
            pnames.map((name) => `FRAMEBUFFER_ATTACHMENT_${name}`),
            (pname) => gl.getNamedFramebufferAttachmentParameteriv(framebuffer, attachment, pname),
          ),
          status: gl.checkNamedFramebufferStatus(framebuffer, gl.FRAMEBUFFER),
        };
      });
    }
  });

  test.each([...FORMATS, 'COMPRESSED_RG_RGTC2'])('what %s is and can do', (format) => {
    const pnames = `INTERNALFORMAT_SUPPORTED COLOR_COMPONENTS DEPTH_COMPONENTS STENCIL_COMPONENTS COLOR_ENCODING
      TEXTURE_COMPRESSED TEXTURE_COMPRESSED_BLOCK_SIZE VIEW_COMPATIBILITY_CLASS IMAGE_TEXEL_SIZE IMAGE_COMPATIBILITY_CLASS
      TEXTURE_SHADOW SRGB_READ MAX_WIDTH MAX_DEPTH`.split(/\s+/);
    expectSame((gl) =>
      table(pnames, (pname) => {
        const [narrow, wide] = [new Int32Array(1), new BigInt64Array(1)];
        gl.getInternalformativ(gl.TEXTURE_2D, gl[format], pname, 1, narrow);
        gl.getInternalformati64v(gl.TEXTURE_2D, gl[format], pname, 1, wide);
        return [narrow[0], Number(wide[0])];
      }),
    );
  });
});

test('sample counts are reported only where samples are possible', () => {
  const gl = open();
  const counts = (target: number, format: number) =>
    [gl.NUM_SAMPLE_COUNTS, gl.SAMPLES].flatMap((pname) => gl.getInternalformativ(target, format, pname));
  expect([
    counts(gl.RENDERBUFFER, gl.R8I),
    counts(gl.TEXTURE_2D, gl.RGBA8),
    counts(gl.RENDERBUFFER, gl.RGB9_E5),
  ]).toEqual([[1, 4], [0], [0]]);
  expect(gl.getTextureLevelParameteriv(texture2D(gl, 'RGB9_E5'), 0, gl.TEXTURE_SHARED_SIZE)).toEqual([5]);
});
