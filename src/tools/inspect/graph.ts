// The model's references as plain data.
import type { BufferObject } from '../../engine/model/buffer.js';
import type { Context } from '../../engine/model/context.js';
import type { NameSpace } from '../../engine/model/name-space.js';
import { GLObject, kindInWords, type ObjectKind } from '../../engine/model/object.js';
import { framebufferStatus } from '../../engine/model/pixels/framebuffer-completeness.js';
import type { Framebuffer } from '../../engine/model/pixels/framebuffer.js';
import type { Image } from '../../engine/model/pixels/image.js';
import type { RenderbufferObject } from '../../engine/model/pixels/renderbuffer.js';
import type { TextureObject } from '../../engine/model/pixels/texture.js';
import type { ProgramObject, ShaderObject } from '../../engine/model/program.js';
import type { Holder } from '../../engine/model/reference.js';
import * as GL from '../../generated/constants.js';
import { formatBytes, isWorthListing } from './objects.js';

export interface GraphNode {
  /** Stays the same for the life of the object, even when its name is reused. */
  readonly id: string;
  readonly kind: ObjectKind | 'context';
  readonly name: number;
  /** Such as `vertex array 2`. */
  readonly title: string;
  readonly label: string;
  /** `reserved` is a name with no object; `deleted` is an object that is deleted but still held. */
  readonly state: 'reserved' | 'live' | 'deleted';
  readonly bytes: number;
  /** Its size, format or status in a few words. */
  readonly detail: string;
  readonly createdAt: string | null;
  /** The text of a shader. */
  readonly source?: string;
}

/** A binding point of a context, or an attachment of an object. */
export interface GraphEdge {
  readonly from: string;
  readonly slot: string;
  readonly to: string;
}

export interface Graph {
  readonly format: 'glassbox-gl/graph';
  readonly version: 1;
  readonly nodes: GraphNode[];
  readonly edges: GraphEdge[];
}

const ids = new WeakMap<object, number>();
const places = new WeakMap<GLObject, string | null>();
let lastId = 0;

function serialOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, ++lastId);
  return ids.get(thing)!;
}

export function idOf(holder: Holder): string {
  return holder instanceof GLObject ? `object${serialOf(holder)}` : `context${(holder as Context).id}`;
}

/** The picture that stands for an object: a texture's base level, or the default framebuffer's color. */
export function imageOf(object: GLObject): Image | undefined {
  if (object.kind === 'renderbuffer') return (object as RenderbufferObject).image;
  if (object.kind === 'texture') return (object as TextureObject).image((object as TextureObject).firstLevel, 0);
  return object.kind === 'framebuffer' && object.name === 0 ? (object as Framebuffer).colorImage(GL.BACK) : undefined;
}

function detailOf(object: GLObject): string {
  const image = imageOf(object);
  if (image) return String(image);
  // prettier-ignore
  switch (object.kind) {
    case 'texture': return `${(object as TextureObject).target.name.slice('TEXTURE_'.length)}, no image`;
    case 'buffer': return formatBytes(object.bytes) + ((object as BufferObject).mapping ? ', mapped' : '');
    case 'renderbuffer': return 'no storage';
    case 'framebuffer': return framebufferStatus(object.owner!, object as Framebuffer).status === GL.FRAMEBUFFER_COMPLETE ? 'complete' : 'incomplete';
    case 'textureStorage': return formatBytes(object.bytes);
    case 'program': return (object as ProgramObject).linkStatus ? 'linked' : 'not linked';
    case 'shader': {
      const { stage, compilation } = object as ShaderObject;
      return `${stage}, ${compilation ? (compilation.result.ok ? 'compiled' : 'failed') : 'not compiled'}`;
    }
    default: return '';
  }
}

export function objectNode(object: GLObject): GraphNode {
  const { kind, name, label, bytes } = object;
  const noun = kindInWords(kind);
  if (!places.has(object)) places.set(object, object.createdAt?.ownFrame ?? null);
  return {
    id: idOf(object),
    kind,
    name,
    title: name === 0 ? `default ${noun}` : name < 0 ? noun : `${noun} ${name}`,
    label,
    state: object.deleted ? 'deleted' : 'live',
    bytes,
    detail: detailOf(object),
    createdAt: places.get(object)!,
    ...(kind === 'shader' && { source: (object as ShaderObject).sources.join('') }),
  };
}

const BARE = { label: '', bytes: 0, createdAt: null };

export function reservedNode(names: NameSpace<GLObject>, name: number): GraphNode {
  const { kind } = names;
  const title = `${kindInWords(kind)} ${name}`;
  return { ...BARE, id: `name${serialOf(names)}_${name}`, kind, name, title, state: 'reserved', detail: '' };
}

function reservedNodes(owner: Pick<Context, 'nameSpaces'>): GraphNode[] {
  return owner.nameSpaces.flatMap((names) => names.reservedNames().map((name) => reservedNode(names, name)));
}

function contextNode(context: Context): GraphNode {
  const detail = context.profile.name;
  return {
    ...BARE,
    id: idOf(context),
    kind: 'context',
    name: context.id,
    title: String(context),
    state: 'live',
    detail,
  };
}

/** A default object is shown while it is bound or holds something. */
export function isShown(object: GLObject): boolean {
  if (object.freed) return false;
  return isWorthListing(object) || object.kind === 'framebuffer' || object.holds.some(({ target }) => target !== null);
}

export function edgesFrom(holder: Holder): GraphEdge[] {
  return holder.holds
    .filter(({ target, slot }) => target !== null && isShown(target) && slot !== 'default framebuffer')
    .map(({ description, target }) => ({ from: idOf(holder), slot: description, to: idOf(target!) }));
}

/** The share groups of `roots`. */
export function graphOf(roots: Iterable<Context>): Graph {
  const groups = [...new Set([...roots].map(({ group }) => group))];
  const contexts = groups.flatMap((group) => [...group.contexts]);
  const objects = groups.flatMap((group) => [...group.objects].filter(isShown));
  const edges = [...contexts, ...objects].flatMap(edgesFrom);
  const nodes = [
    ...contexts.map(contextNode),
    ...objects.map(objectNode),
    ...[...groups, ...contexts].flatMap(reservedNodes),
  ];
  return { format: 'glassbox-gl/graph', version: 1, nodes, edges };
}
