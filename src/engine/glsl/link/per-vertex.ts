/** §7.5: gl_PerVertex, and how its redeclarations must agree. */
import { STAGE_NAMES, type Language } from '../language.js';
import { noQualifiers } from '../qualifiers.js';
import { aggregateType, arrayType, basicType, FLOAT, makeField, type Field, type Type } from '../types.js';
import type { Variable } from '../variable.js';
import { failLink } from './errors.js';
import type { LinkableStage } from './linkable.js';
import { typeDifference } from './type-matching.js';

export const PER_VERTEX_MEMBERS = ['gl_Position', 'gl_PointSize', 'gl_ClipDistance', 'gl_CullDistance'];

export function perVertexBlock(language: Language): Type {
  const distances = arrayType(FLOAT, 0);
  const types = [
    basicType('float', 4),
    FLOAT,
    ...(language.has('clipDistance') ? [distances] : []),
    ...(language.has('cullDistance') ? [distances] : []),
  ];
  const fields = types.map((type, index) => makeField(PER_VERTEX_MEMBERS[index], type, -1, noQualifiers(-1)));
  return aggregateType('block', 'gl_PerVertex', fields);
}

export function samePerVertex(a: Field[], b: Field[]): boolean {
  const matches = ({ name, type }: Field, other: Field): boolean =>
    name === other.name && !typeDifference(type, other.type, { implicitSizes: true });
  return a.length === b.length && a.every((field, index) => matches(field, b[index]));
}

export function usesPerVertex(variables: Variable[], storage: 'in' | 'out'): boolean {
  const isPart = (name: string): boolean => name === `gl_${storage}` || PER_VERTEX_MEMBERS.includes(name);
  return variables.some((variable) => variable.used && variable.storage === storage && isPart(variable.name));
}

/** §7.5: if one of two neighbouring stages redeclares it, the other must too. A redeclaration that leaves nothing out is harmless. */
export function checkPerVertexBetween(producer: LinkableStage, consumer: LinkableStage, separable: boolean): void {
  const [written, read] = [producer.perVertex.out, consumer.perVertex.in];
  const { language } = consumer;
  // OpenGL 4.6 §7.4.1. Between two programs drivers do not hold to it, so neither do we.
  if (
    separable &&
    !written &&
    !read &&
    language.from(150) &&
    !language.options.fromSpirv &&
    usesPerVertex(consumer.globals, 'in')
  ) {
    failLink(
      `in a separable program, the ${STAGE_NAMES[producer.stage]} and ${STAGE_NAMES[consumer.stage]} shaders must ` +
        'redeclare the gl_PerVertex that they share',
    );
  }
  if (consumer.stage === 'fragment' || !written === !read) return;
  const [redeclaring, other] = written ? [producer, consumer] : [consumer, producer];
  const isWhole = (written ?? read)!.length === perVertexBlock(redeclaring.language).fields.length;
  if (isWhole || !usesPerVertex(other.globals, written ? 'in' : 'out')) return;
  failLink(
    `the ${STAGE_NAMES[redeclaring.stage]} shader redeclares the gl_PerVertex that it shares with the ` +
      `${STAGE_NAMES[other.stage]} shader, which must then redeclare it too`,
  );
}
