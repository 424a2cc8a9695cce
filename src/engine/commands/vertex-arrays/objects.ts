// §10.3.1: vertex array objects.
import type { Context } from '../../model/context.js';
import { LastingReference } from '../../model/reference.js';
import { fail } from '../../model/rule.js';
import { tolerate } from '../../model/rules/lenience.js';
import { vertexRules as rules } from '../../model/rules/vertex-arrays.js';
import { VertexArrayObject } from '../../model/vertex-array.js';

const makeVertexArray = (context: Context, name: number): VertexArrayObject => new VertexArrayObject(context, name);

export function boundVertexArray(context: Context): VertexArrayObject {
  return context.vertices.binding.target ?? fail(rules.noneBound);
}

/** For the commands that Mesa takes with no vertex array bound. */
export function boundOrStrayArray(context: Context): VertexArrayObject {
  const { vertices } = context;
  if (vertices.binding.target) return vertices.binding.target;
  tolerate(context, rules.noneBound, undefined);
  if (vertices.strayArray === null) {
    vertices.strayArray = makeVertexArray(context, 0);
    new LastingReference(context, 'default vertex array').set(vertices.strayArray);
  }
  return vertices.strayArray;
}

export function namedVertexArray(context: Context, name: number): VertexArrayObject {
  return context.vertices.names.require(name);
}

export function genVertexArrays(context: Context, n: number): number[] {
  return context.vertices.names.generate(n);
}

export function createVertexArrays(context: Context, n: number): number[] {
  return context.vertices.names.create(context, n, makeVertexArray);
}

export function deleteVertexArrays(context: Context, n: number, arrays: ArrayLike<number>): void {
  context.vertices.names.delete(context, n, arrays);
}

export function isVertexArray(context: Context, array: number): boolean {
  return context.vertices.names.find(array) !== null;
}

export function bindVertexArray(context: Context, array: number): void {
  const { binding, names } = context.vertices;
  binding.set(array === 0 ? binding.fallback : names.obtain(context, array, makeVertexArray));
}

export function vertexArrayElementBuffer(context: Context, vaobj: number, buffer: number): void {
  namedVertexArray(context, vaobj).elementBuffer.set(buffer === 0 ? null : context.group.buffers.require(buffer));
}
