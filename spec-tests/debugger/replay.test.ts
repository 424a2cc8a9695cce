import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createCanvas } from '../../src/doors/page/index.js';
import { getDevice } from '../../src/engine/device/index.js';
import { inspect, openRecording } from '../../src/tools/inspect/index.js';
import { bindNewBuffer, COVER, GREEN, openGl, useNewProgram } from '../support/gl.js';
import { expectSamePicture, recorded } from './support.js';

const EXAMPLES = new URL('../../examples/', import.meta.url);
const SCENES = readdirSync(EXAMPLES).filter((file) => /^(?!program\.)[\w-]+\.js$/.test(file));
const TEXTURED = `uniform sampler2D image; uniform float gain; out vec4 color;
  void main() { color = gain * texelFetch(image, ivec2(gl_FragCoord.xy), 0); }`;

const noise = (length: number, seed: number) =>
  Uint8Array.from({ length }, () => (seed = (Math.imul(seed, 1103515245) + 12345) | 0) >>> 24);

function texturedScene(gl: any, size = 4) {
  const program = useNewProgram(gl, { vertex: COVER, fragment: TEXTURED });
  gl.uniform1f(gl.getUniformLocation(program, 'gain'), 1);
  gl.bindTexture(gl.TEXTURE_2D, gl.genTextures(1)[0]);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  const upload = (seed: number) =>
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, noise(size * size * 4, seed));
  upload(1);
  return { upload, draw: () => gl.drawArrays(gl.TRIANGLES, 0, 3) };
}

describe('a saved recording replays to the same pixels', () => {
  it.each(SCENES)('of %s', async (file) => {
    const { default: drawScene, options } = await import(new URL(file, EXAMPLES).href);
    const gl = openGl({ width: 64, height: 64, ...options });
    const recording = inspect(gl).record();
    await drawScene(gl);
    recording.stop();
    expectSamePicture(gl, openRecording(recording.save()));
  });

  it('when it starts in mid-program, over what was drawn before', () => {
    const gl = openGl();
    const { draw } = texturedScene(gl);
    draw();
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.DST_COLOR, gl.ZERO);
    const recording = recorded(gl, draw);
    expectSamePicture(gl, recording);
    expect(recording.draws()).toMatchObject([{ index: 0, command: 'drawArrays', mode: 'TRIANGLES', count: 3 }]);
  });

  it('after its context has gone, and gives its memory back', () => {
    const gl = openGl();
    const recording = inspect(gl).record();
    texturedScene(gl).draw();
    gl.destroy();
    const before = getDevice().allocatedBytes;
    expect(recording.picture().data.subarray(48)).toEqual(noise(16, 1));
    expect(getDevice().allocatedBytes).toBe(before);
  });

  it('with each draw seeing the data of its own time', () => {
    const gl = openGl();
    const { upload, draw } = texturedScene(gl);
    const recording = recorded(gl, () => [2, 3, 2].forEach((seed) => (upload(seed), draw())));
    const bottomRows = [2, 0, 1].map((afterDraw) => recording.picture({ afterDraw }).data.subarray(48));
    expect(bottomRows).toEqual([noise(16, 2), noise(16, 2), noise(16, 3)]);
  });

  it('when the program writes through a persistent mapping', () => {
    const gl: any = openGl();
    useNewProgram(gl, {
      vertex: COVER,
      fragment: 'uniform Tint { vec4 tint; }; out vec4 color; void main() { color = tint * gl_FragCoord.x / 4; }',
    });
    const flags = gl.MAP_WRITE_BIT | gl.MAP_PERSISTENT_BIT | gl.MAP_COHERENT_BIT;
    const [buffer] = gl.createBuffers(1);
    gl.namedBufferStorage(buffer, 16, null, flags);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, buffer);
    const bytes = gl.mapNamedBufferRange(buffer, 0, 16, flags);
    const recording = recorded(gl, () => {
      for (const channel of [0, 1]) {
        new Float32Array(bytes.buffer, bytes.byteOffset, 4)[channel] = 1;
        gl.drawArrays(gl.TRIANGLES, 0, 3);
      }
    });
    expectSamePicture(gl, recording);
    expect(recording.picture({ afterDraw: 0 }).data[1]).toBe(0);
  });

  it('of fixed function, with a display list from before, client arrays and drawPixels', () => {
    const gl: any = openGl({ profile: 'compatibility', width: 16, height: 16 });
    const list = gl.genLists(1);
    gl.newList(list, gl.COMPILE);
    gl.color3f(1, 0.5, 0);
    gl.rectf(-0.9, -0.9, 0.2, 0.1);
    gl.endList();
    gl.rotatef(20, 0, 0, 1);
    const recording = recorded(gl, () => {
      gl.callList(list);
      gl.enable(gl.LIGHTING);
      gl.enable(gl.LIGHT0);
      gl.enableClientState(gl.VERTEX_ARRAY);
      gl.vertexPointer(2, gl.FLOAT, 0, Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1));
      gl.drawArrays(gl.QUADS, 0, 4);
      gl.windowPos2i(1, 12);
      gl.drawPixels(2, 2, gl.RGBA, gl.UNSIGNED_BYTE, noise(16, 5));
    });
    expectSamePicture(gl, recording);
    expect(recording.draws().map(({ command }) => command)).toEqual(['callList', 'drawArrays']);
    expect(recording.pixelHistory(1, 12).at(-1)!.command).toBe('drawPixels');
    expect(recording.traceFragment(0, 4, 4).at(-1)!.value).toEqual([1, 0.5, 0, 1]);
  });

  it('of a sanitized context, without the work of the sanitizer', () => {
    const gl = openGl({ sanitize: true });
    const { draw } = texturedScene(gl);
    const recording = recorded(gl, () => (gl.clear(gl.COLOR_BUFFER_BIT), draw()));
    expectSamePicture(gl, recording);
    expect(recording.pixelHistory(0, 0).map(({ outcome }) => outcome)).toEqual(['cleared', 'written']);
  });

  it('of OpenGL ES', () => {
    const gl: any = openGl({ profile: 'es' });
    const fragment = '#version 320 es\nout highp vec4 color; void main() { color = gl_FragCoord / 4.0; }';
    useNewProgram(gl, { vertex: `#version 320 es\n${COVER}`, fragment });
    expectSamePicture(
      gl,
      recorded(gl, () => gl.drawArrays(gl.TRIANGLES, 0, 3)),
    );
  });

  it('of a canvas that is resized, lost and restored', async () => {
    const canvas = createCanvas(2, 2);
    const gl = canvas.getContext('webgl', { log: false })!;
    const recording = inspect(gl).record();
    const losing = gl.getExtension('WEBGL_lose_context')!;
    canvas.addEventListener(
      'webglcontextlost',
      (event) => (event.preventDefault(), setTimeout(() => losing.restoreContext())),
    );
    losing.loseContext();
    await new Promise((resolve) => canvas.addEventListener('webglcontextrestored', resolve));
    canvas.width = 5;
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(3, 0, 1, 1);
    gl.clearColor(0, 1, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    recording.stop();
    expectSamePicture(gl, openRecording(recording.save()));
    expect(recording.pixelHistory(3, 0).at(-1)).toMatchObject({ outcome: 'cleared', color: [0, 1, 0, 1] });
  });

  it('past maxSteps, and even past maxBytes', () => {
    const gl = openGl();
    const { upload, draw } = texturedScene(gl);
    const frames = (first: number) => () => Array.from({ length: 20 }, (_, frame) => (upload(first + frame), draw()));
    const unlisted = recorded(gl, frames(0), { maxSteps: 3 });
    expectSamePicture(gl, unlisted);
    expect([unlisted.draws().length, unlisted.toJSON().omittedCalls]).toEqual([20, 37]);
    const cut = recorded(gl, frames(50), { maxBytes: 10_000 });
    expectSamePicture(gl, cut);
    expect(cut.draws().length).toBeLessThan(20);
  });

  it('that was written by the release which brought the format', () => {
    const recording = openRecording(readFileSync(new URL('../../fixtures/recording-v2.glrec', import.meta.url)));
    expect(recording.draws().map(({ target }) => target)).toEqual([
      'texture 2 "offscreen"',
      'default framebuffer',
      'default framebuffer',
    ]);
    expect(Buffer.from(recording.picture().data).toString('hex')).toBe(
      readFileSync(new URL('../../fixtures/recording-v2.hex', import.meta.url), 'utf8').replace(/\s/g, ''),
    );
    expect(recording.traceFragment(1, 1, 1).map(({ line, name }) => `${line} ${name}`)).toEqual(['6 texel', '7 color']);
  });
});

describe('the size of a recording', () => {
  it('has repeated data once, and only the part of a buffer that changed', () => {
    const gl = openGl();
    const { upload, draw } = texturedScene(gl, 128);
    bindNewBuffer(gl, gl.ARRAY_BUFFER, noise(1 << 16, 9));
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    const recording = recorded(gl, () => {
      for (let frame = 0; frame < 20; frame++) {
        upload(frame % 2);
        gl.bufferSubData(gl.ARRAY_BUFFER, frame * 999, 4, noise(4, frame));
        draw();
      }
    });
    expect(recording.save().length).toBeLessThan(3 * 65_536 + 70_000);
  });

  it('and that of its page are in step with calls that each make an object', () => {
    const sizes = [0, 100, 1000].map((calls) => {
      const gl = openGl({ debug: false });
      const recording = recorded(gl, () => Array.from({ length: calls }, () => gl.createBuffers(1)));
      return [recording.save().length, recording.toHTML().length];
    });
    for (const kind of [0, 1])
      expect(sizes[2][kind] - sizes[0][kind]).toBeLessThan(12 * (sizes[1][kind] - sizes[0][kind]));
  });
});

it('the graph of each step, which is kept as changes, is the graph that the context had', () => {
  const gl: any = openGl();
  const sorted = (list: object[]) => list.map((each) => JSON.stringify(each)).sort();
  const summary = ({ nodes, edges }) => [
    sorted(nodes.map(({ id, label, state, detail }) => [id, label, state, detail])),
    sorted(edges),
  ];
  const expected = [summary(inspect(gl).toJSON())];
  const watched = new Proxy(gl, {
    get(target, name) {
      if (typeof target[name] !== 'function') return target[name];
      return (...given) => {
        const result = target[name](...given);
        expected.push(summary(inspect(gl).toJSON()));
        return result;
      };
    },
  });
  const { steps, graphs, nodes, edges } = recorded(gl, () => {
    const program = useNewProgram(watched, { vertex: COVER, fragment: GREEN });
    const [texture, view] = watched.genTextures(3);
    watched.bindTexture(gl.TEXTURE_2D, texture);
    watched.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 2, 2);
    watched.textureView(view, gl.TEXTURE_2D, texture, gl.RGBA8, 0, 1, 0, 1);
    const [framebuffer] = watched.createFramebuffers(1);
    watched.namedFramebufferTexture(framebuffer, gl.COLOR_ATTACHMENT0, view, 0);
    watched.objectLabel(gl.TEXTURE, view, -1, 'view');
    watched.deleteTextures(3, [texture, view, 3]);
    watched.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    watched.deleteProgram(program);
    watched.useProgram(0);
    watched.deleteFramebuffers(1, [framebuffer]);
    watched.flush();
  }).toJSON();
  const logged = steps.map(({ graph }) =>
    summary({ nodes: graphs[graph].nodes.map((at) => nodes[at]), edges: graphs[graph].edges.map((at) => edges[at]) }),
  );
  expect(logged).toEqual(expected);
});

it('the device is left as it was once nothing records', () => {
  const gl = openGl();
  const before = { ...getDevice() };
  recorded(gl, () => gl.clear(gl.COLOR_BUFFER_BIT));
  expect(getDevice().draw).toBe(before.draw);
});
