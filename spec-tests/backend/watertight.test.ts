// §14.6.1: of two polygons that share an edge, exactly one produces each fragment on it.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bindNewBuffer, openGl, useNewProgram } from '../support/gl.js';
import { forAll, randomFrom, seeds } from '../pixels/support.js';

const VERTEX = `
layout(location = 0) in vec4 position;
uniform vec4 plane;
void main() {
  gl_Position = position;
  gl_ClipDistance[0] = dot(position, plane);
}`;
const FRAGMENT = 'out vec4 color; void main() { color = vec4(4.0 / 255.0); }';

function counter(samples) {
  const [width, height] = [131, 70];
  const gl = openGl({ width, height, samples, debug: false });
  const plane = gl.getUniformLocation(useNewProgram(gl, { vertex: VERTEX, fragment: FRAGMENT }), 'plane');
  bindNewBuffer(gl, gl.ARRAY_BUFFER, 16);
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  gl.enable(gl.SAMPLE_MASK);

  /** The distinct numbers of times that a sample is covered. With a plane, each side of it is drawn separately. */
  return (triangles, cut = null) => {
    const data = Float32Array.from(triangles.flat(2));
    gl.bufferData(gl.ARRAY_BUFFER, data.byteLength, data, gl.STREAM_DRAW);
    gl[cut ? 'enable' : 'disable'](gl.CLIP_DISTANCE0);
    const counts = new Set();
    for (let sample = 0; sample < (samples || 1); sample++) {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.sampleMaski(0, 1 << sample);
      for (const side of cut ? [1, -1] : [0]) {
        if (cut)
          gl.uniform4fv(
            plane,
            1,
            cut.map((value) => value * side),
          );
        gl.drawArrays(gl.TRIANGLES, 0, data.length / 4);
      }
      for (const value of gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE))
        counts.add(value / (samples ? 1 : 4));
    }
    return [...counts];
  };
}

/** Two triangles for each cell of a grid of points, with random diagonals, windings and first vertices. */
function triangulate(points, random) {
  return points.slice(1).flatMap((row, y) =>
    row.slice(1).flatMap((_, x) => {
      const cell = [points[y][x], points[y][x + 1], row[x + 1], row[x]];
      const turn = Math.floor(random() * 4);
      const halves = [0, 2].map((first) => [0, 1, 2].map((corner) => cell[(turn + first + corner) % 4]));
      return halves.map((half) => (random() < 0.5 ? half : half.reverse()));
    }),
  );
}

/** A jittered grid over the viewport, whose outermost points are `reach` viewports away. */
function sheet(random, cells, reach, onSamples) {
  const place = (index, pixels) => {
    if (index === 0 || index === cells) return index === 0 ? -reach : reach;
    const exact = ((index + (random() - 0.5) * 0.4) / cells) * 2 - 1;
    // Vertices on pixel centres make edges run through samples, where only the fill rule decides.
    return onSamples ? ((Math.floor(((exact + 1) / 2) * pixels) + 0.5) / pixels) * 2 - 1 : exact;
  };
  const columns = Array.from({ length: cells + 1 }, (_, x) => place(x, 131));
  const points = Array.from({ length: cells + 1 }, (_, y) => {
    const row = place(y, 70);
    return columns.map((column, x) => {
      const isInner = Math.min(x, y) > 1 && Math.max(x, y) < cells - 1;
      const w = 2 ** Math.floor(random() * 8 - 4);
      return [isInner ? place(x, 131) : column, isInner ? place(y, 70) : row, random() * 2 - 1, 1].map(
        (value) => value * w,
      );
    });
  });
  return triangulate(points, random);
}

/** A box around the eye, turned at random, so that its faces cross the near plane and the plane of the eye. */
function room(random, cells) {
  const angles = [random(), random(), random()].map((share) => share * 2 * Math.PI);
  const project = (point) => {
    const p = [...point];
    angles.forEach((angle, axis) => {
      const [a, b] = [p[axis], p[(axis + 1) % 3]];
      p[axis] = a * Math.cos(angle) - b * Math.sin(angle);
      p[(axis + 1) % 3] = a * Math.sin(angle) + b * Math.cos(angle);
    });
    return [p[0], p[1], p[2] - 0.0002, p[2]];
  };
  const steps = Array.from({ length: cells + 1 }, (_, index) => (2 * index) / cells - 1);
  return [0, 1, 2, 3, 4, 5].flatMap((face) => {
    const corner = (u, v) => [0, 1, 2].map((axis) => [face < 3 ? 1 : -1, u, v][(axis + face) % 3]);
    return triangulate(
      steps.map((v) => steps.map((u) => project(corner(u, v)))),
      random,
    );
  });
}

describe.each([0, 4])('with %i samples, triangles that share edges cover each sample once', (samples) => {
  const runs = samples ? 25 : 100;

  test('in a sheet, near or far beyond the guard band', () => {
    const count = counter(samples);
    const cases = fc.tuple(
      seeds,
      fc.integer({ min: 2, max: 12 }),
      fc.constantFrom(1, 1.5, 40, 3000, 1e7),
      fc.boolean(),
    );
    forAll(runs, cases, ([seed, cells, reach, onSamples]) => {
      expect(count(sheet(randomFrom(seed), cells, reach, onSamples))).toEqual([1]);
    });
  });

  test('in a room around the eye', () => {
    const count = counter(samples);
    forAll(runs, fc.tuple(seeds, fc.integer({ min: 1, max: 4 })), ([seed, cells]) => {
      expect(count(room(randomFrom(seed), cells))).toEqual([1]);
    });
  });

  test('on the two sides of a clipping plane that is in view', () => {
    const count = counter(samples);
    forAll(runs, fc.tuple(seeds, fc.boolean()), ([seed, isRoom]) => {
      const random = randomFrom(seed);
      const plane = [random(), random(), random(), 0.45 + random() / 10].map((share) => share - 0.5);
      expect(count(isRoom ? room(random, 2) : sheet(random, 5, 1.5, false), plane)).toEqual([1]);
    });
  });
});

test('the count notices a missing triangle and a repeated one', () => {
  const count = counter(0);
  const triangles = sheet(randomFrom(1), 3, 1, false);
  expect(count(triangles.slice(1)).sort()).toEqual([0, 1]);
  expect(count([...triangles, triangles[0]]).sort()).toEqual([1, 2]);
});
