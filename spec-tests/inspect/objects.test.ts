import { describe, expect, it } from 'vitest';
import { inspect } from '../../src/tools/inspect/index.js';
import { decodeRuns } from '../../src/tools/inspect/recording-format.js';
import { createCanvas } from '../../src/doors/page/index.js';
import { buildProgram, COVER, GREEN, openGl } from '../support/gl.js';

const HOSTILE = '</script><img src=x onerror=a()>"]; x -> y [z="\\"\n%%{init: {}}%% `b` #quot; &lt; --> \\N';

function attachedTexture(gl) {
  const [texture] = gl.createTextures(gl.TEXTURE_2D, 1);
  gl.textureStorage2D(texture, 1, gl.RGBA8, 4, 4);
  const [framebuffer] = gl.createFramebuffers(1);
  gl.namedFramebufferTexture(framebuffer, gl.COLOR_ATTACHMENT0, texture, 0);
  return { texture, framebuffer };
}

describe('objects, leaks and explain', () => {
  it('follow an orphan until its holder goes', () => {
    const gl = openGl();
    const inspector = inspect(gl);
    expect(inspector.objects()).toEqual([]);
    const { texture, framebuffer } = attachedTexture(gl);
    gl.objectLabel(gl.TEXTURE, texture, -1, 'sky');
    expect(inspector.explain('texture', texture)).toMatch(/After deleteTextures\(1, \[1\]\) it would still be held/);
    gl.deleteTextures(1, [texture]);
    const [orphan] = inspector.objects();
    const createdAt = expect.stringMatching(/objects\.test\.ts:10:\d+$/);
    expect(orphan).toEqual({
      kind: 'texture',
      name: 1,
      label: 'sky',
      bytes: 64,
      deleted: true,
      heldBy: ['COLOR_ATTACHMENT0 of framebuffer 1'],
      createdAt,
    });
    expect(inspector.explain(orphan)).toMatch(
      /was deleted at .*objects\.test\.ts[^]*call deleteFramebuffers\(1, \[1\]\)/,
    );
    gl.deleteFramebuffers(1, [framebuffer]);
    expect(inspector.leaks()).toEqual([]);
    expect(inspector.explain(orphan)).toMatch(/has been freed/);
  });

  it('follow a chain of deleted holders to the call that frees them all', () => {
    const gl = openGl();
    const program = buildProgram(gl, { vertex: COVER, fragment: GREEN });
    gl.useProgram(program);
    gl.deleteProgram(program);
    expect(
      inspect(gl).explain(
        inspect(gl)
          .objects()
          .find(({ kind }) => kind === 'shader')!,
      ),
    ).toMatch(/call useProgram\(0\)/);
    gl.useProgram(0);
    expect(inspect(gl).objects()).toEqual([]);
  });

  it("charge a view with its storage, and leave out what is old, ignored or another context's", () => {
    const gl = openGl();
    const { texture } = attachedTexture(gl);
    const since = inspect(gl).objects();
    gl.textureView(gl.genTextures(1)[0], gl.TEXTURE_2D, texture, gl.R32F, 0, 1, 0, 1);
    gl.deleteFramebuffers(1, [1]);
    gl.deleteTextures(1, [texture]);
    gl.createBuffers(1);
    gl.genBuffers(1);
    openGl({ share: gl }).createVertexArrays(1);
    expect(inspect(gl).leaks({ since, ignore: ({ kind }) => kind === 'buffer' })).toMatchObject([
      { name: 2, bytes: 64 },
    ]);
    expect(inspect(gl).explain('buffer', 2)).toMatch(/only a name reserved/);
  });

  it('speak WebGL to a WebGL context', () => {
    const gl = createCanvas(4, 4).getContext('webgl2', { debug: true })!;
    const buffer = gl.createBuffer();
    gl.bindVertexArray(gl.createVertexArray());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.bindVertexArray(null);
    gl.deleteBuffer(buffer);
    expect(inspect(gl).explain(buffer)).toMatch(
      /ELEMENT_ARRAY_BUFFER of vertex array 1.*deleteVertexArray\(vertexArray\)/,
    );
    expect(inspect(gl).explain(gl.createTexture())).toMatch(/never used/);
  });

  it('count a WebGL texture or query that was never used', () => {
    const gl = createCanvas(1, 1).getContext('webgl2', { debug: true })!;
    const old = gl.createTexture();
    const since = inspect(gl).objects();
    const [texture, query] = [gl.createTexture(), gl.createQuery()];
    gl.bindTexture(gl.TEXTURE_2D, old);
    Object.assign(texture, { label: 'spare' });
    const leaks = inspect(gl).leaks({ since });
    expect(leaks[0]).toMatchObject({ label: 'spare', createdAt: expect.stringContaining('objects.test.ts:') });
    expect(leaks.map(({ kind, name }) => `${kind} ${name}`)).toEqual(['texture 2', 'query 1']);
    for (const subject of [leaks[0], texture]) expect(inspect(gl).explain(subject)).toMatch(/deleteTexture\(texture\)/);
    gl.deleteTexture(texture);
    gl.deleteQuery(query);
    expect(inspect(gl).leaks({ since })).toEqual([]);
  });

  it.each([
    [null, /are an object/],
    [[], /are an object/],
    [{ after: [] }, /no option after/],
    [{ since: 3 }, /earlier result/],
    [{ ignore: ['texture'] }, /must be a function/],
  ])('reject the leak options %j', (options: any, message) => {
    expect(() => inspect(openGl()).leaks(options)).toThrow(message);
  });

  it('reject what is not a context or an object', () => {
    expect(() => inspect({} as never)).toThrow(/needs a glassbox-gl context/);
    expect(() => inspect(openGl()).explain({})).toThrow(TypeError);
    expect(() => inspect(openGl()).explain('textur' as never, 1)).toThrow(/not a kind/);
  });
});

describe('exports', () => {
  function labelled() {
    const gl = openGl();
    const recording = inspect(gl).record({ title: HOSTILE });
    gl.objectLabel(gl.TEXTURE, attachedTexture(gl).texture, -1, HOSTILE);
    gl.shaderSource(gl.createShader(gl.VERTEX_SHADER), 1, [HOSTILE], null);
    return { inspector: inspect(gl), recording };
  }
  const flattened = HOSTILE.replace('\n', ' ');
  const decode = (_, code) => String.fromCodePoint(Number(code));

  it('keep a label whole in JSON', () => {
    const graph = JSON.parse(JSON.stringify(labelled().inspector));
    const texture = graph.nodes.find(({ kind }) => kind === 'texture');
    expect([graph.version, texture.label]).toEqual([1, HOSTILE]);
    expect(graph.edges).toContainEqual({ from: expect.any(String), slot: 'COLOR_ATTACHMENT0', to: texture.id });
  });

  it('keep a label inside one DOT string', () => {
    const [, text] = /^ {2}object\d+ \[label="texture 1\\n((?:[^"\\<>\n]|\\["\\])*)\\n4×4 RGBA8", style/m.exec(
      labelled().inspector.toDot(),
    )!;
    expect(text.replace(/\\(.)/g, '$1').replace(/&#(\d+);/g, decode)).toBe(flattened);
  });

  it('leave no punctuation of a label in Mermaid', () => {
    const [, text] = /\["texture 1<br>((?:[a-z\d ]|#\d+;)*)<br>4×4 RGBA8"\]/i.exec(labelled().inspector.toMermaid())!;
    expect(text.replace(/#(\d+);/g, decode)).toBe(flattened);
  });

  it("break up Mermaid's math and icons", () => {
    const gl = openGl();
    gl.objectLabel(gl.BUFFER, gl.createBuffers(1)[0], -1, '$$x$$ fa:fa-car');
    expect(
      inspect(gl)
        .toMermaid()
        .replace(/#(\d+);/g, decode),
    ).toContain('$\u2060$x$\u2060$ fa:\u2060fa-car');
  });

  it("leave out what XML forbids, and break up Mermaid's stand-ins for entities", () => {
    const gl = openGl();
    gl.objectLabel(gl.BUFFER, gl.createBuffers(1)[0], -1, 'a\uffffb ﬂ°°35¶ß');
    expect(inspect(gl).toDot()).toContain('a b');
    expect(inspect(gl).toMermaid()).toContain('ﬂ#8288;#176;#176;35#182;#8288;ß');
  });

  it('keep labels and shaders out of the markup of a report', () => {
    const html = labelled().recording.toHTML();
    const data = JSON.parse(/id="recording">([^<]*)<\/script>/.exec(html)![1]);
    expect(html).not.toContain('<img');
    expect([data.title, data.texts]).toEqual([HOSTILE, [HOSTILE]]);
  });
});

describe('record', () => {
  it('keeps each call with its place, messages and picture, until it is stopped', () => {
    const gl = openGl();
    const keys = Object.getOwnPropertyNames(gl);
    const recording = inspect(gl).record();
    gl.clearColor(1, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.bindBuffer(gl.ARRAY_BUFFER, 7);
    gl.createBuffers(2);
    recording.stop();
    gl.getError();
    const { steps, graphs, nodes, pictures } = recording.toJSON();
    expect(steps.map(({ call }) => call)).toEqual([
      '',
      'clearColor(1, 0, 0, 1)',
      'clear(COLOR_BUFFER_BIT)',
      'bindBuffer(ARRAY_BUFFER, 7)',
      'createBuffers(2) → [1, 2]',
    ]);
    expect(steps[3]).toMatchObject({
      place: expect.stringContaining('objects.test.ts'),
      messages: [{ kind: 'error' }],
    });
    const redAt = (step) => decodeRuns(pictures[nodes[graphs[steps[step].graph].nodes[1]].picture!])[60];
    expect([redAt(1), redAt(2)]).toEqual([0, 255]);
    expect(Object.getOwnPropertyNames(gl)).toEqual(keys);
    expect(inspect(gl).objects()[0].createdAt).toContain('objects.test.ts');
  });

  it('follows WebGL extensions, and counts the calls past its limit', () => {
    const gl = createCanvas(4, 4).getContext('webgl', { debug: true })!;
    const recording = inspect(gl).record({ maxSteps: 2 });
    gl.getExtension('OES_vertex_array_object')!.createVertexArrayOES();
    gl.createBuffer();
    recording.stop();
    expect(
      recording
        .toJSON()
        .steps.slice(2)
        .map(({ call }) => call),
    ).toEqual(['createVertexArrayOES() → vertex array 1', '… 1 more calls']);
    expect(
      inspect(gl)
        .objects()
        .map(({ createdAt }) => createdAt),
    ).toEqual(Array(2).fill(expect.stringContaining('objects.test.ts')));
  });
});
