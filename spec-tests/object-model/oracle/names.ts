// §2.6.1, §5.1 and §20.7: making, deleting and labelling objects.
import { CONTAINER_KINDS, Thing, type ContextModel, type Semantics, type Space } from './world.js';

export const PLURALS: Partial<Record<Space, string>> = {
  buffer: 'Buffers',
  texture: 'Textures',
  sampler: 'Samplers',
  renderbuffer: 'Renderbuffers',
  vertexArray: 'VertexArrays',
  framebuffer: 'Framebuffers',
  programPipeline: 'ProgramPipelines',
  transformFeedback: 'TransformFeedbacks',
  query: 'Queries',
};

export const IDENTIFIERS: Record<string, Space | 'shader'> = {
  BUFFER: 'buffer',
  TEXTURE: 'texture',
  SAMPLER: 'sampler',
  RENDERBUFFER: 'renderbuffer',
  VERTEX_ARRAY: 'vertexArray',
  FRAMEBUFFER: 'framebuffer',
  PROGRAM_PIPELINE: 'programPipeline',
  TRANSFORM_FEEDBACK: 'transformFeedback',
  QUERY: 'query',
  PROGRAM: 'program',
  SHADER: 'shader',
};

export const TEXTURE_TARGETS = ['TEXTURE_2D', 'TEXTURE_2D_ARRAY', 'TEXTURE_BUFFER'];
export const QUERY_TARGETS = ['SAMPLES_PASSED', 'ANY_SAMPLES_PASSED', 'PRIMITIVES_GENERATED', 'TIME_ELAPSED'];

/** Enters a name that the implementation has just handed out. */
export function adopt(context: ContextModel, space: Space, name: number, thing?: Thing): void {
  if (!name || context.spaces[space].has(name)) throw new Error(`new ${space} name ${name} is not an unused name`);
  context.spaces[space].set(name, thing);
}

function make(space: Space, withObject: boolean, target = ''): Semantics {
  return (context, must, count: number, made: number[]) => {
    must.value(count >= 0);
    if (must.failed) return;
    for (let index = 0; index < count; index++) {
      const name = made[index];
      adopt(context, space, name, withObject ? Object.assign(new Thing(space, name), { target }) : undefined);
    }
  };
}

function makeWithTarget(space: Space, targets: string[]): Semantics {
  return (context, must, target: string, count, made) => {
    must.enum(targets.includes(target));
    make(space, true, target)(context, must, count, made);
  };
}

function remove(space: Space): Semantics {
  return (context, must, count: number, names: number[]) => {
    const listed = names.slice(0, Math.max(0, count));
    must.value(count >= 0);
    if (space === 'transformFeedback') must.operation(listed.every((name) => !context.find(space, name)?.active));
    if (must.failed) return;
    for (const name of listed) {
      const thing = context.find(space, name);
      context.spaces[space].delete(name);
      if (!thing) continue;
      thing.deleted = true;
      thing.mapping = null;
      if (space === 'query') continue;
      context.drop(thing);
      for (const { thing: bound } of context.slots.values()) {
        const isBound = bound !== context.defaultFeedback || bound === context.feedback;
        if (isBound && (CONTAINER_KINDS as readonly string[]).includes(bound.kind)) bound.drop(thing);
      }
    }
  };
}

export const nameSemantics: Record<string, Semantics> = {
  objectLabel(context, must, identifier: string, name: number, _length, label: string | null) {
    const kind = IDENTIFIERS[identifier];
    if (!must.enum(kind)) return;
    // §13.3.1: the default transform feedback object counts as the one named 0.
    const isDefault = kind === 'transformFeedback' && name === 0;
    const thing = isDefault ? context.defaultFeedback : context.find(kind === 'shader' ? 'program' : kind, name);
    if (must.value(thing?.kind === kind)) thing!.label = label ?? '';
  },
};

for (const [space, plural] of Object.entries(PLURALS) as [Space, string][]) {
  // §8.2: a sampler is made by the first command that names it, `isSampler` included, so nobody can see it missing.
  nameSemantics[`gen${plural}`] = make(space, space === 'sampler');
  nameSemantics[`create${plural}`] = make(space, true);
  nameSemantics[`delete${plural}`] = remove(space);
}
nameSemantics.createTextures = makeWithTarget('texture', TEXTURE_TARGETS);
nameSemantics.createQueries = makeWithTarget('query', QUERY_TARGETS);
