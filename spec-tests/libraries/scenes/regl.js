import createRegl from 'regl';

const SIDE = 48;

/** Instanced, textured bars drawn off screen, and then shown with a vignette. */
export default function bars(canvas) {
  const regl = createRegl({
    canvas,
    extensions: ['ANGLE_instanced_arrays', 'OES_standard_derivatives'],
    attributes: { antialias: false },
  });
  const target = regl.framebuffer({ width: canvas.width, height: canvas.height, depth: true });
  const corners = Array.from({ length: 8 }, (_, index) => [index & 1, (index >> 1) & 1, index >> 2]);
  const faces = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  const drawBars = regl({
    vert: `attribute vec3 corner; attribute vec2 cell; varying vec3 world;
      void main() {
        world = vec3(cell.x + corner.x * 0.035, corner.y * (0.25 + 0.2 * sin(cell.x * 5.0) * cos(cell.y * 4.0)), cell.y + corner.z * 0.035);
        float depth = 2.4 - world.z * 0.8 - world.y * 0.6;
        gl_Position = vec4(world.x * 1.6, (world.y * 0.8 - world.z * 0.6) * 2.8, depth - 1.0, depth);
      }`,
    frag: `#extension GL_OES_standard_derivatives : enable
      precision highp float; uniform sampler2D ramp; varying vec3 world;
      void main() {
        vec3 normal = normalize(cross(dFdx(world), dFdy(world)));
        gl_FragColor = vec4(texture2D(ramp, vec2(world.y * 2.2, 0.5)).rgb * (0.55 + 0.45 * dot(normal, vec3(0.36, 0.8, 0.48))), 1);
      }`,
    attributes: {
      corner: corners,
      cell: {
        buffer: regl.buffer(
          Array.from({ length: SIDE * SIDE }, (_, index) =>
            [index % SIDE, Math.floor(index / SIDE)].map((step) => (step / SIDE) * 2 - 1),
          ),
        ),
        divisor: 1,
      },
    },
    uniforms: {
      ramp: regl.texture({
        width: 3,
        height: 1,
        data: [20, 60, 200, 255, 40, 210, 160, 255, 255, 220, 60, 255],
        mag: 'linear',
        min: 'linear',
      }),
    },
    elements: faces.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]),
    instances: SIDE * SIDE,
    framebuffer: target,
  });
  const show = regl({
    vert: 'attribute vec2 at; varying vec2 uv; void main() { uv = at * 0.5 + 0.5; gl_Position = vec4(at, 0, 1); }',
    frag: `precision mediump float; uniform sampler2D image; varying vec2 uv;
      void main() { gl_FragColor = vec4(texture2D(image, uv).rgb * (1.2 - length(uv - 0.5)), 1); }`,
    attributes: {
      at: [
        [-1, -1],
        [3, -1],
        [-1, 3],
      ],
    },
    uniforms: { image: target },
    depth: { enable: false },
    count: 3,
  });
  function frame() {
    regl.clear({ color: [0.1, 0.1, 0.15, 1], depth: 1, framebuffer: target });
    drawBars();
    show();
  }
  return { gl: regl._gl, frame };
}
