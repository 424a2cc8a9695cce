/** GLSL ES 1.00, Appendix A §7: packing variables into a grid four columns wide. WebGL fails what does not fit. */
import type { Type } from '../types.js';

interface Shape {
  width: number;
  height: number;
}

/** A mat2 takes two whole rows, and a matrix that is not square as much as the square that holds it. */
function shapeOf({ element, length }: Type): Shape {
  const side = Math.max(element.rows, element.columns);
  return { width: element.isMatrix && side === 2 ? 4 : side, height: (element.isMatrix ? side : 1) * (length || 1) };
}

export function fitsGrid(types: Type[], rows: number): boolean {
  const shapes = types.map(shapeOf).sort((a, b) => b.height - a.height);
  const heights = (width: number): number[] =>
    shapes.filter((shape) => shape.width === width).map(({ height }) => height);
  const total = (width: number): number => heights(width).reduce((sum, height) => sum + height, 0);
  const belowFours = rows - total(4);
  const belowThrees = belowFours - total(3);
  if (belowThrees < 0) return false;
  // Pairs fill columns 0 and 1 from the top, then 2 and 3 from the bottom, so each column's free rows stay together.
  let [left, right] = [belowThrees, belowThrees];
  for (const height of heights(2)) {
    if (height <= left) left -= height;
    else if (height <= right) right -= height;
    else return false;
  }
  const free = [left, left, right, right + total(3)];
  for (const height of heights(1)) {
    const tightest = Math.min(...free.filter((space) => space >= height));
    if (tightest === Infinity) return false;
    free[free.indexOf(tightest)] -= height;
  }
  return true;
}
