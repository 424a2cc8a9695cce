// Creating, deleting and recognising objects, which is alike for every kind.
import * as commands from '../../../engine/commands/index.js';
import type { Context } from '../../../engine/model/context.js';
import type { NameSpace } from '../../../engine/model/name-space.js';
import type { GLObject, ObjectKind } from '../../../engine/model/object.js';
import { Handle, unusedHandles } from '../handle.js';
import { interfaceNameOf, nullable, object } from '../idl.js';
import { command, query, RUN, type Method } from '../method.js';
import type { WebGLState } from '../state.js';

interface Kind {
  readonly kind: ObjectKind;
  names(context: Context): NameSpace<GLObject>;
  make(context: Context, count: number): number[];
  remove(context: Context, count: number, names: number[]): void;
  /** The object exists from its creation, and not only once it has been bound. */
  readonly born?: boolean;
}

const kinds = {
  buffer: {
    kind: 'buffer',
    names: (context) => context.group.buffers,
    make: commands.createBuffers,
    remove: commands.deleteBuffers,
  },
  framebuffer: {
    kind: 'framebuffer',
    names: (context) => context.framebuffers.names,
    make: commands.createFramebuffers,
    remove: commands.deleteFramebuffers,
  },
  renderbuffer: {
    kind: 'renderbuffer',
    names: (context) => context.group.renderbuffers,
    make: commands.createRenderbuffers,
    remove: commands.deleteRenderbuffers,
  },
  texture: {
    kind: 'texture',
    names: (context) => context.group.textures,
    make: commands.genTextures,
    remove: commands.deleteTextures,
  },
  sampler: {
    kind: 'sampler',
    names: (context) => context.group.samplers,
    make: commands.createSamplers,
    remove: commands.deleteSamplers,
    born: true,
  },
  vertexArray: {
    kind: 'vertexArray',
    names: (context) => context.vertices.names,
    make: commands.createVertexArrays,
    remove: commands.deleteVertexArrays,
  },
  transformFeedback: {
    kind: 'transformFeedback',
    names: (context) => context.feedback.names,
    make: commands.createTransformFeedbacks,
    remove: commands.deleteTransformFeedbacks,
  },
  query: {
    kind: 'query',
    names: (context) => context.queries.names,
    make: commands.genQueries,
    remove(context, count, names) {
      const deleted = context.queries.names.find(names[0]);
      if (deleted?.active) commands.endQuery(context, deleted.target);
      commands.deleteQueries(context, count, names);
    },
  },
  program: {
    kind: 'program',
    names: (context) => context.group.programs,
    make: (context) => [commands.createProgram(context)],
    remove: (context, _, [name]) => commands.deleteProgram(context, name),
    born: true,
  },
} satisfies Record<string, Kind>;

/** `object` is `null` where the name has none yet. While the context is lost, the result is of no use to any call. */
export function wrap(state: WebGLState, kind: ObjectKind, name: number, made: GLObject | null, born = true): Handle {
  const suffix = state.version === 1 && kind === 'vertexArray' ? 'OES' : '';
  const interfaceName = state.version === 1 && kind === 'query' ? 'WebGLTimerQueryEXT' : interfaceNameOf(kind) + suffix;
  const handle = new Handle(state, state.lost ? null : state.context, kind, name, interfaceName);
  if (made) handle.adopt(made);
  else if (handle.context) unusedHandles(handle.context).add(handle);
  handle.used = born;
  return handle;
}

function creator({ kind, names, make, born = false }: Kind): Method {
  const create = (state: WebGLState): object => {
    if (state.lost) return wrap(state, kind, 0, null).wrapper;
    const [name] = make(state.context, 1);
    return wrap(state, kind, name, names(state.context).find(name), born).wrapper;
  };
  return query([], create, null, RUN);
}

export function deleter({ kind, remove }: Pick<Kind, 'kind' | 'remove'>): Method {
  return command([nullable(object(kind))], (state, handle) => {
    if (handle === null) return;
    handle.requireOwner(state);
    if (handle.deleted) return;
    remove(state.context, 1, [handle.name]);
    handle.deleted = true;
    unusedHandles(state.context).delete(handle);
  });
}

export function recognizer(kind: ObjectKind): Method {
  const lingers = kind === 'shader' || kind === 'program';
  return query(
    [nullable(object(kind))],
    (state, handle) =>
      handle?.context === state.context && handle.used && !(lingers ? handle.object!.freed : handle.deleted),
    false,
  );
}

type Lifetime<Name extends string> = Record<`${'create' | 'delete' | 'is'}${Capitalize<Name>}`, Method>;

/** `createBuffer`, `deleteBuffer` and `isBuffer`, or the same three for another kind. */
export function lifetime<Name extends keyof typeof kinds>(name: Name): Lifetime<Name> {
  const noun = name[0].toUpperCase() + name.slice(1);
  const kind: Kind = kinds[name];
  return {
    [`create${noun}`]: creator(kind),
    [`delete${noun}`]: deleter(kind),
    [`is${noun}`]: recognizer(name),
  } as Lifetime<Name>;
}
