const RADIANS = Math.PI / 180;

export function onSphere(longitude, latitude) {
  const ring = Math.cos(latitude * RADIANS);
  return [ring * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS), ring * Math.cos(longitude * RADIANS)];
}

/** Each vertex is a position and a place on the maps, whose first row is the north pole. */
export function sphere(columns, rows) {
  const vertices = [];
  const indices = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      vertices.push(...onSphere((column / columns) * 360 - 180, 90 - (row / rows) * 180), column / columns, row / rows);
      const here = row * (columns + 1) + column;
      const below = here + columns + 1;
      if (row < rows && column < columns) indices.push(here, below, here + 1, here + 1, below, below + 1);
    }
  }
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(indices) };
}

/** Each star is x, y, brightness and warmth. The sky is the same on every run. */
export function stars(count) {
  let seed = 20;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const star = () => [random() * 2 - 1, random() * 2 - 1, 0.3 * random() ** 3 + 0.9 * random() ** 40, random()];
  return new Float32Array(Array.from({ length: count }, star).flat());
}

/** A column-major rotation that turns a place towards the viewer, with north leaning clockwise by `lean` degrees. */
export function facing(longitude, latitude, lean) {
  const east = onSphere(longitude + 90, 0);
  const north = onSphere(longitude, latitude + 90);
  const up = onSphere(longitude, latitude);
  const [cos, sin] = [Math.cos(lean * RADIANS), Math.sin(lean * RADIANS)];
  return [0, 1, 2].flatMap((axis) => [
    cos * east[axis] + sin * north[axis],
    cos * north[axis] - sin * east[axis],
    up[axis],
  ]);
}

export function rotate(matrix, [x, y, z]) {
  return [0, 1, 2].map((row) => matrix[row] * x + matrix[3 + row] * y + matrix[6 + row] * z);
}

export function perspective(fieldOfView, aspect, near, far) {
  const focal = 1 / Math.tan((fieldOfView * RADIANS) / 2);
  const depth = near - far;
  return [focal / aspect, 0, 0, 0, 0, focal, 0, 0, 0, 0, (far + near) / depth, -1, 0, 0, (2 * far * near) / depth, 0];
}
