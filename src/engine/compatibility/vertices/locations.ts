// The conventional attributes are further locations, after the generic ones. So are the materials, which can change from
// vertex to vertex. The position is generic attribute 0.
import * as GL from '../../../generated/constants.js';
import { WORDS_PER_CURRENT_VALUE, type VertexState } from '../../model/vertex-array.js';

export const Location = {
  position: 0,
  normal: 16,
  color: 17,
  secondaryColor: 18,
  fogCoordinate: 19,
  /** One for each set. */
  textureCoordinates: 20,
  /** For the front and then the back, one for each of `MATERIAL_PARAMETERS`. */
  material: 28,
  edgeFlag: 38,
  index: 39,
  count: 40,
} as const;

export const MATERIAL_PARAMETERS: readonly number[] = [GL.EMISSION, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.SHININESS];

/** `side` is 0 for the front and 1 for the back. */
export function materialLocation(side: number, pname: number): number {
  return Location.material + side * MATERIAL_PARAMETERS.length + MATERIAL_PARAMETERS.indexOf(pname);
}

export function addConventionalValues(vertices: VertexState): void {
  const floats = new Float32Array(Location.count * WORDS_PER_CURRENT_VALUE);
  const set = (location: number, values: number[]): void => floats.set(values, location * WORDS_PER_CURRENT_VALUE);
  for (let location = 0; location < Location.count; location++) {
    set(location, [0, 0, 0, 1]);
    vertices.currentTypes[location] = 'float';
  }
  set(Location.normal, [0, 0, 1]);
  set(Location.color, [1, 1, 1]);
  set(Location.edgeFlag, [1]);
  set(Location.index, [1]);
  for (const side of [0, 1]) {
    set(materialLocation(side, GL.AMBIENT), [0.2, 0.2, 0.2]);
    set(materialLocation(side, GL.DIFFUSE), [0.8, 0.8, 0.8]);
  }
  vertices.currentValues = new Int32Array(floats.buffer);
}
