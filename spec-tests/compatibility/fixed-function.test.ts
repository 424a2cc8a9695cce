import { describe, expect, it } from 'vitest';
import { BLACK, cover, GREEN, openOld, RED, rows, WHITE } from '../support/compatibility.js';
import { buildProgram, expectRule, pixelAt } from '../support/gl.js';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));

function expectColor(gl, color: number[], x = 0) {
  pixelAt(gl, x).forEach((byte, index) =>
    expect(Math.abs(byte - color[index] * 255), `channel ${index}`).toBeLessThan(1.1),
  );
}

function enableTexture(gl, texels: number[], width = 1) {
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, 1, 0, gl.RGBA, gl.FLOAT, Float32Array.from(texels));
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  gl.enable(gl.TEXTURE_2D);
}

describe('matrices', () => {
  it.each(['f', 'd'])('multiply on the right (%s)', (type) => {
    const gl = openOld();
    gl[`translate${type}`](1, 2, 3);
    gl[`rotate${type}`](90, 0, 0, 2);
    gl[`scale${type}`](2, 3, 4);
    const product = [0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 1, 2, 3, 1];
    expect(gl.getFloatv(gl.MODELVIEW_MATRIX)).toEqual(near(product));
    gl[`loadTransposeMatrix${type}`](product);
    expect(gl.getFloatv(gl.TRANSPOSE_MODELVIEW_MATRIX)).toEqual(product);
    gl.loadIdentity();
    gl[`multTransposeMatrix${type}`](product);
    expect(gl.getFloatv(gl.TRANSPOSE_MODELVIEW_MATRIX)).toEqual(product);
    gl[`loadMatrix${type}`](product);
    gl[`multMatrix${type}`]([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1]);
    expect(gl.getFloatv(gl.MODELVIEW_MATRIX).slice(12)).toEqual([1, 4, 3, 1]);
  });

  it('project, and come back from their stack', () => {
    const gl = openOld();
    gl.matrixMode(gl.PROJECTION);
    gl.ortho(0, 4, 0, 4, -1, 1);
    gl.pushMatrix();
    gl.loadIdentity();
    gl.frustum(-1, 1, -1, 1, 1, 3);
    gl.translatef(0, 0, -2);
    cover(gl);
    gl.popMatrix();
    gl.color3f(1, 0, 0);
    gl.recti(0, 0, 1, 1);
    expect(rows(gl)).toEqual(['....', '.ww.', '.ww.', 'r...']);
  });

  it('refuse what the specification does', () => {
    const gl = openOld();
    expectRule(gl, 'compatibility/matrix-stack-empty', gl.STACK_UNDERFLOW, () => gl.popMatrix());
    for (let depth = 1; depth < gl.getIntegerv(gl.MAX_MODELVIEW_STACK_DEPTH)[0]; depth++) gl.pushMatrix();
    expectRule(gl, 'compatibility/matrix-stack-full', gl.STACK_OVERFLOW, () => gl.pushMatrix());
    expectRule(gl, 'compatibility/empty-volume', gl.INVALID_VALUE, () => gl.frustum(0, 1, 0, 1, 0, 1));
    gl.matrixMode(gl.TEXTURE);
    gl.activeTexture(gl.TEXTURE8);
    expectRule(gl, 'compatibility/unit-not-fixed-function', gl.INVALID_OPERATION, () => gl.loadIdentity());
  });

  it('fix a clip plane where it was given', () => {
    const gl = openOld();
    gl.translatef(0.5, 0, 0);
    gl.clipPlane(gl.CLIP_PLANE2, [-1, 0, 0, 0]);
    gl.loadIdentity();
    gl.enable(gl.CLIP_PLANE2);
    cover(gl);
    expect(rows(gl)[0]).toBe('www.');
    expect(gl.getClipPlane(gl.CLIP_PLANE2)).toEqual(near([-1, 0, 0, 0.5]));
  });
});

describe('lighting', () => {
  it('sums emission, ambient, diffuse and specular light', () => {
    const gl = openOld();
    gl.enable(gl.LIGHTING);
    gl.enable(gl.LIGHT0);
    gl.lightfv(gl.LIGHT0, gl.POSITION, [0, Math.sqrt(3), 1, 0]);
    gl.lightModelfv(gl.LIGHT_MODEL_AMBIENT, [1, 0, 0, 1]);
    gl.materialfv(gl.FRONT, gl.EMISSION, [0.1, 0, 0, 0]);
    gl.materialfv(gl.FRONT, gl.DIFFUSE, [0, 1, 0, 0.4]);
    gl.materialiv(gl.FRONT, gl.SPECULAR, [0, 0, 2 ** 31 - 1, 0]);
    gl.materialf(gl.FRONT, gl.SHININESS, 2);
    cover(gl);
    expectColor(gl, [0.1 + 0.2, 0.5, 0.75, 0.4]);
  });

  it('fades a spotlight with distance, and cuts it off', () => {
    const gl = openOld();
    gl.enable(gl.LIGHTING);
    gl.enable(gl.LIGHT0);
    gl.lightModeliv(gl.LIGHT_MODEL_AMBIENT, [0, 0, 0, 0]);
    gl.translatef(-0.75, -0.75, 0);
    gl.lightiv(gl.LIGHT0, gl.POSITION, [0, 0, 2, 1]);
    gl.lighti(gl.LIGHT0, gl.SPOT_CUTOFF, 10);
    gl.lightf(gl.LIGHT0, gl.QUADRATIC_ATTENUATION, 0.25);
    gl.begin(gl.POINTS);
    gl.vertex2f(0, 0);
    gl.vertex2f(0.5, 0);
    gl.end();
    expectColor(gl, [0.4, 0.4, 0.4, 1]);
    expectColor(gl, [0, 0, 0, 1], 1);
    expect(gl.getLightfv(gl.LIGHT0, gl.POSITION)).toEqual([-0.75, -0.75, 2, 1]);
    expect(gl.getLightiv(gl.LIGHT0, gl.SPOT_CUTOFF)).toEqual([10]);
    expectRule(gl, 'compatibility/parameter-range', gl.INVALID_VALUE, () => gl.lightf(gl.LIGHT0, gl.SPOT_CUTOFF, 91));
  });

  it('lights the back with its own material, which can change between vertices', () => {
    const gl = openOld();
    gl.enable(gl.LIGHTING);
    gl.lightModeli(gl.LIGHT_MODEL_TWO_SIDE, 1);
    gl.lightModelf(gl.LIGHT_MODEL_LOCAL_VIEWER, 1);
    gl.begin(gl.QUADS);
    for (const [left, color] of [
      [-1, [1, 0, 0, 1]],
      [0, [0, 1, 0, 1]],
    ] as const) {
      gl.materialfv(gl.BACK, gl.EMISSION, color);
      for (const [x, y] of [
        [0, -1],
        [0, 1],
        [1, 1],
        [1, -1],
      ])
        gl.vertex2f(left + x, y);
    }
    gl.end();
    expect(rows(gl)[0]).toBe('rrgg');
  });

  it('leaves a material with the last colour that it followed', () => {
    const gl = openOld();
    gl.colorMaterial(gl.FRONT, gl.EMISSION);
    gl.enable(gl.COLOR_MATERIAL);
    gl.color3f(0, 1, 0);
    gl.disable(gl.COLOR_MATERIAL);
    gl.color3f(1, 0, 0);
    gl.materiali(gl.BACK, gl.SHININESS, 3);
    expect(gl.getMaterialfv(gl.FRONT, gl.EMISSION)).toEqual([0, 1, 0, 1]);
    expect(gl.getMaterialfv(gl.BACK, gl.EMISSION)).toEqual([0, 0, 0, 1]);
    expect(gl.getMaterialiv(gl.BACK, gl.SHININESS)).toEqual([3]);
  });

  it.each([
    [null, 0.4],
    ['NORMALIZE', 0.8],
    ['RESCALE_NORMAL', 0.8],
  ])('treats a scaled normal as %s says', (capability, lit) => {
    const gl = openOld();
    for (const each of ['LIGHTING', 'LIGHT0', capability]) if (each) gl.enable(gl[each]);
    gl.scalef(2, 2, 2);
    cover(gl);
    expectColor(gl, [lit + 0.04, lit + 0.04, lit + 0.04, 1]);
  });
});

describe('texturing', () => {
  it.each([
    ['MODULATE', [0.1, 0.2, 0.3, 0.25]],
    ['REPLACE', [0.2, 0.4, 0.6, 0.5]],
    ['DECAL', [0.35, 0.45, 0.55, 0.5]],
    ['BLEND', [0.6, 0.3, 0.2, 0.25]],
    ['ADD', [0.7, 0.9, 1, 0.25]],
  ])('applies %s', (mode, color) => {
    const gl = openOld();
    enableTexture(gl, [0.2, 0.4, 0.6, 0.5]);
    gl.texEnvi(gl.TEXTURE_ENV, gl.TEXTURE_ENV_MODE, gl[mode]);
    gl.texEnvfv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_COLOR, [2, 0, 0, 0]);
    gl.color4f(0.5, 0.5, 0.5, 0.5);
    cover(gl);
    expectColor(gl, color);
    expect(gl.getTexEnvfv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_COLOR)).toEqual([1, 0, 0, 0]);
  });

  it('combines units, and passes over an incomplete one', () => {
    const gl = openOld();
    enableTexture(gl, [0.5, 0.4, 0.3, 1]);
    gl.activeTexture(gl.TEXTURE1);
    gl.enable(gl.TEXTURE_3D);
    gl.activeTexture(gl.TEXTURE2);
    enableTexture(gl, [0.1, 0.1, 0.1, 0.5]);
    gl.texEnviv(gl.TEXTURE_ENV, gl.TEXTURE_ENV_MODE, [gl.COMBINE]);
    gl.texEnvi(gl.TEXTURE_ENV, gl.COMBINE_RGB, gl.SUBTRACT);
    gl.texEnvi(gl.TEXTURE_ENV, gl.SRC0_RGB, gl.TEXTURE0);
    gl.texEnvi(gl.TEXTURE_ENV, gl.SRC1_RGB, gl.TEXTURE);
    gl.texEnvf(gl.TEXTURE_ENV, gl.RGB_SCALE, 2);
    cover(gl);
    expectColor(gl, [0.8, 0.6, 0.4, 0.5]);
    expect(gl.getTexEnviv(gl.TEXTURE_ENV, gl.RGB_SCALE)).toEqual([2]);
  });

  it.each(['f', 'i', 'd'])('generates coordinates and sends them through the matrix (%s)', (type) => {
    const gl = openOld();
    enableTexture(gl, [1, 0, 0, 1, 0, 1, 0, 1], 2);
    gl[`texGen${type}`](gl.S, gl.TEXTURE_GEN_MODE, gl.OBJECT_LINEAR);
    gl[`texGen${type}v`](gl.S, gl.OBJECT_PLANE, [0, 2, 0, 0]);
    gl.enable(gl.TEXTURE_GEN_S);
    gl.matrixMode(gl.TEXTURE);
    gl.scalef(0.5, 1, 1);
    cover(gl);
    expect(rows(gl)).toEqual(['gggg', 'rrrr', 'gggg', 'rrrr']);
    expect(gl[`getTexGen${type}v`](gl.S, gl.OBJECT_PLANE)).toEqual([0, 2, 0, 0]);
  });

  it('makes sprites of the corners of a polygon that is drawn as points', () => {
    const gl = openOld();
    enableTexture(gl, [1, 0, 0, 1, 0, 1, 0, 1], 2);
    gl.enable(gl.POINT_SPRITE);
    gl.texEnvi(gl.POINT_SPRITE, gl.COORD_REPLACE, 1);
    gl.pointSize(2);
    gl.polygonMode(gl.FRONT_AND_BACK, gl.POINT);
    gl.rectf(-0.5, -0.5, 0.5, 0.5);
    expect(rows(gl)).toEqual(['rgrg', 'rgrg', 'rgrg', 'rgrg']);
  });

  it.each(['f', 'i'])('spreads a texture over a sprite whose size fades (%s)', (type) => {
    const gl = openOld();
    enableTexture(gl, [1, 0, 0, 1, 0, 1, 0, 1], 2);
    gl.enable(gl.POINT_SPRITE);
    gl.texEnvi(gl.POINT_SPRITE, gl.COORD_REPLACE, 1);
    gl.pointSize(8);
    gl[`pointParameter${type}`](gl.POINT_SIZE_MAX, 6);
    gl[`pointParameter${type}v`](gl.POINT_DISTANCE_ATTENUATION, [16, 0, 0]);
    gl.begin(gl.POINTS);
    gl.vertex2f(0, 0);
    gl.end();
    expect(rows(gl)).toEqual(['....', '.rg.', '.rg.', '....']);
  });
});

describe('fragments', () => {
  it.each([
    ['LINEAR', 0.75],
    ['EXP', Math.exp(-0.5)],
    ['EXP2', Math.exp(-0.25)],
  ])('are fogged by %s', (mode, kept) => {
    const gl = openOld();
    gl.enable(gl.FOG);
    gl.fogi(gl.FOG_MODE, gl[mode]);
    gl.fogf(gl.FOG_END, 2);
    gl.fogiv(gl.FOG_DENSITY, [1]);
    gl.fogfv(gl.FOG_COLOR, [1, 0, 0, 0]);
    gl.translatef(0, 0, -0.5);
    cover(gl);
    expectColor(gl, [1, kept, kept, 1]);
  });

  it('take the secondary colour while colour sum is on', () => {
    const gl = openOld();
    gl.color3f(1, 0, 0);
    gl.secondaryColor3f(0, 1, 1);
    cover(gl);
    expect(pixelAt(gl)).toEqual(RED);
    gl.enable(gl.COLOR_SUM);
    cover(gl);
    expect(pixelAt(gl)).toEqual(WHITE);
  });

  it.each([
    ['LINE_STRIP', 1, [0, 3, 8], 'w.ww..w.'],
    ['LINES', 1, [0, 3, 3, 8], 'w.ww.ww.'],
    ['LINE_STRIP', 2, [0, 3, 8], 'ww..wwww'],
    ['LINES', 1, [8, 0], '.w..ww.w'],
  ])('of a stippled %s follow the pattern, repeated %i times, along %j', (mode, repeat, stops, expected) => {
    const gl = openOld({ width: 8, height: 1 });
    gl.enable(gl.LINE_STIPPLE);
    gl.lineStipple(repeat, 0b01001101);
    gl.ortho(0, 8, 0, 1, -1, 1);
    gl.begin(gl[mode]);
    for (const x of stops) gl.vertex2f(x + (stops[0] === 0 ? 0.25 : -0.25), 0.5);
    gl.end();
    expect(rows(gl)).toEqual([expected]);
  });
});

describe('shaders', () => {
  const VERTEX =
    '#version 110\nvoid main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; gl_BackColor = gl_SecondaryColor; }';
  const FRAGMENT = '#version 110\nuniform float alpha; void main() { gl_FragColor = vec4(gl_Color.rgb, alpha); }';

  it.each([{ vertex: VERTEX }, { fragment: FRAGMENT }, { vertex: VERTEX, fragment: FRAGMENT }])(
    'meet fixed function (%#)',
    (sources) => {
      const gl = openOld();
      gl.useProgram(buildProgram(gl, sources));
      gl.color3f(0, 1, 0);
      gl.translatef(1, 0, 0);
      cover(gl);
      expect(rows(gl)[0]).toBe('..gg');
    },
  );

  it('are subject to the alpha test, flat shading, two sides and clip planes', () => {
    const gl = openOld();
    const program = buildProgram(gl, { vertex: VERTEX, fragment: FRAGMENT });
    gl.useProgram(program);
    for (const capability of [gl.ALPHA_TEST, gl.VERTEX_PROGRAM_TWO_SIDE, gl.CLIP_PLANE0]) gl.enable(capability);
    gl.alphaFunc(gl.GREATER, 0.5);
    gl.shadeModel(gl.FLAT);
    gl.clipPlane(gl.CLIP_PLANE0, [-1, 0, 0, 0]);
    gl.secondaryColor3f(0, 1, 0);
    gl.rectf(1, -1, -1, 1);
    expect(pixelAt(gl)).toEqual(BLACK);
    gl.uniform1f(gl.getUniformLocation(program, 'alpha'), 1);
    gl.rectf(1, -1, -1, 1);
    expect([pixelAt(gl), rows(gl)[0]]).toEqual([GREEN, 'gg..']);
  });

  it.each([
    ['120', 'gl_ClipVertex = -gl_Vertex;', '..ww'],
    ['120', '', '..ww'],
    ['130', '', 'ww..'],
  ])('are clipped in GLSL %s with "%s"', (version, code, row) => {
    const gl = openOld();
    const vertex = `#version ${version}\nvoid main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; ${code} }`;
    gl.useProgram(buildProgram(gl, { vertex }));
    gl.matrixMode(gl.PROJECTION);
    gl.scalef(-1, 1, 1);
    gl.clipPlane(gl.CLIP_PLANE0, [-1, 0, 0, 0]);
    gl.enable(gl.CLIP_PLANE0);
    cover(gl);
    expect(rows(gl)[0]).toBe(row);
  });

  it('must agree on how a color that both use is interpolated', () => {
    const gl = openOld();
    const build = (declarations) =>
      buildProgram(gl, {
        vertex: VERTEX.replace('110\n', `150\n#extension GL_ARB_compatibility : enable\n${declarations}`),
        fragment: FRAGMENT.replace('110\n', '130\nflat in vec4 gl_Color;'),
      });
    expect(() => build('flat out vec4 gl_FrontColor;')).toThrow('gl_BackColor and gl_Color must be redeclared');
    gl.useProgram(build('flat out vec4 gl_FrontColor, gl_BackColor;'));
    gl.begin(gl.TRIANGLES);
    gl.vertex2f(-1, -1);
    gl.vertex2f(3, -1);
    gl.color3f(0, 1, 0);
    gl.vertex2f(-1, 3);
    gl.end();
    expect(pixelAt(gl)).toEqual([0, 255, 0, 0]);
  });

  it('cannot write both gl_ClipVertex and gl_ClipDistance', () => {
    const vertex = '#version 130\nvoid main() { gl_ClipVertex = gl_Vertex; gl_ClipDistance[0] = 1.0; }';
    expect(() => buildProgram(openOld(), { vertex })).toThrow('cannot write gl_ClipVertex as well');
  });

  it('size gl_TexCoord where they redeclare gl_PerVertex', () => {
    const gl = openOld();
    const vertex = `#version 150 compatibility
      out gl_PerVertex { vec4 gl_Position; vec4 gl_TexCoord[3]; }; uniform int set = 2;
      void main() { gl_Position = gl_Vertex; gl_TexCoord[set] = vec4(0, 1, 0, 1); }`;
    const fragment = '#version 120\nvoid main() { gl_FragColor = gl_TexCoord[2]; }';
    gl.useProgram(buildProgram(gl, { vertex, fragment }));
    cover(gl);
    expect(pixelAt(gl)).toEqual(GREEN);
  });

  it('pass the old varyings through a geometry shader', () => {
    const gl = openOld();
    const geometry = `#version 150 compatibility
      layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
      in gl_PerVertex { vec4 gl_Position; float gl_PointSize; float gl_ClipDistance[]; vec4 gl_BackColor; } gl_in[];
      void main() {
        for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_BackColor; EmitVertex(); }
      }`;
    gl.useProgram(buildProgram(gl, { vertex: VERTEX, geometry }));
    gl.secondaryColor3f(0, 1, 0);
    cover(gl);
    expect(pixelAt(gl)).toEqual(GREEN);
  });

  it('see the state in uniforms that have no location', () => {
    const gl = openOld();
    const fragment = `#version 450 compatibility
      void main() { gl_FragColor = vec4(gl_LightSource[3].spotCutoff / 180.0, gl_FrontLightProduct[0].diffuse.g, gl_Fog.scale, 1); }`;
    const program = buildProgram(gl, { fragment });
    gl.useProgram(program);
    gl.lightf(gl.LIGHT3, gl.SPOT_CUTOFF, 45);
    gl.fogf(gl.FOG_END, 2);
    cover(gl);
    expectColor(gl, [0.25, 0.8, 0.5, 1]);
    expect(gl.getUniformLocation(program, 'gl_Fog.scale')).toBe(-1);
  });

  it('clamp vertex colours until told not to', () => {
    const gl = openOld();
    gl.useProgram(
      buildProgram(gl, { vertex: VERTEX, fragment: '#version 110\nvoid main() { gl_FragColor = gl_Color / 4.0; }' }),
    );
    gl.color4f(2, 2, 2, 2);
    cover(gl);
    expectColor(gl, [0.25, 0.25, 0.25, 0.25]);
    gl.clampColor(gl.CLAMP_VERTEX_COLOR, gl.FALSE);
    cover(gl);
    expectColor(gl, [0.5, 0.5, 0.5, 0.5]);
  });
});
