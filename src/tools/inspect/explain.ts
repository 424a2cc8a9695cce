// Says what keeps an object alive, and which calls would free it.
import type { Context } from '../../engine/model/context.js';
import { GLObject, kindInWords, type ObjectKind } from '../../engine/model/object.js';
import type { Reference } from '../../engine/model/reference.js';
import { SyncObject } from '../../engine/model/sync.js';
import type { GLsync } from '../../engine/registry/types.js';
import { findHandle } from './context-of.js';
import { describeHold, formatBytes, holdsOn, listUntouched, objectBehind } from './objects.js';

const capitalize = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** How calls are spelled through one front door. */
class Calls {
  private readonly isWebGL: boolean;
  private readonly none: string;

  constructor(private readonly context: Context) {
    this.isWebGL = context.profile.api === 'WebGL';
    this.none = this.isWebGL ? 'null' : '0';
  }

  private argument({ kind, name }: GLObject): string {
    return this.isWebGL || kind === 'sync' ? kind : String(name);
  }

  deletion(object: GLObject): string {
    const command = `delete${capitalize(object.kind)}`;
    if (this.isWebGL || ['shader', 'program', 'sync'].includes(object.kind))
      return `${command}(${this.argument(object)})`;
    return `${command.replace(/Query$/, 'Querie')}s(1, [${object.name}])`;
  }

  private unbinding({ slot, index }: Reference, { kind }: GLObject): string {
    const { none } = this;
    if (kind === 'program') return `useProgram(${none})`;
    if (kind === 'query') return slot.startsWith('active') ? 'endQuery' : 'endConditionalRender()';
    if (kind === 'sampler') return `bindSampler(${index}, ${none})`;
    if (slot === 'IMAGE_BINDING') return `bindImageTextures(${index}, 1, null)`;
    if (kind === 'texture') return `activeTexture(TEXTURE0 + ${index}) then bindTexture(${slot}, ${none})`;
    if (kind === 'buffer' && index >= 0) return `bindBufferBase(${slot}, ${index}, ${none})`;
    if (kind === 'vertexArray' || kind === 'programPipeline') return `bind${capitalize(kind)}(${none})`;
    return `bind${capitalize(kind)}(${slot.replace('_BINDING', '')}, ${none})`;
  }

  private detaching({ slot, index }: Reference, holder: GLObject, held: GLObject): string | null {
    const { name, kind } = holder;
    if (kind === 'program') return `detachShader(${this.argument(holder)}, ${this.argument(held)})`;
    if (holder.deleted) return null;
    if (kind === 'programPipeline') {
      const bit = `${slot.replace(' stage', '').replace(/[A-Z]/, '_$&').toUpperCase()}_SHADER_BIT`;
      return slot === 'ACTIVE_PROGRAM' ? `activeShaderProgram(${name}, 0)` : `useProgramStages(${name}, ${bit}, 0)`;
    }
    const bound = (call: string): string => `${call} while ${holder} is bound`;
    if (kind === 'framebuffer')
      return bound(`framebufferRenderbuffer(FRAMEBUFFER, ${slot}, RENDERBUFFER, ${this.none})`);
    if (kind === 'transformFeedback') return bound(`bindBufferBase(TRANSFORM_FEEDBACK_BUFFER, ${index}, ${this.none})`);
    if (kind === 'texture') return held.kind === 'buffer' ? bound('texBuffer(TEXTURE_BUFFER, R8, 0)') : null;
    if (index < 0) return bound(`bindBuffer(ELEMENT_ARRAY_BUFFER, ${this.none})`);
    return bound(
      this.context.profile.version >= 43 && !this.isWebGL
        ? `bindVertexBuffer(${index}, 0, 0, 0)`
        : `vertexAttribPointer(${index}, …) with another buffer`,
    );
  }

  /** Ways to end one hold. */
  release(hold: Reference): string {
    const { holder } = hold;
    const held = hold.target!;
    if (!(holder instanceof GLObject)) return `call ${this.unbinding(hold, held)} in ${holder}`;
    const detaching = this.detaching(hold, holder, held);
    const others = holdsOn(holder).filter(
      (other) => holder.deleted || holder.kind === 'program' || other.holder instanceof GLObject,
    );
    const freeing = [
      ...(holder.deleted ? [] : [`call ${this.deletion(holder)}`]),
      ...others.map((other) => this.release(other)),
    ].join(' and ');
    return (
      [holder.name !== 0 && freeing, detaching && `call ${detaching}`].filter(Boolean).join(', or ') ||
      'destroy the context'
    );
  }
}

function origin({ createdAt }: GLObject): string[] {
  const own = createdAt?.ownFrame;
  if (!own) return [];
  const [innermost] = createdAt.frames;
  return [`It was made at ${own}${innermost === own ? '' : `, through ${innermost}`}.`];
}

/** Whether a hold would outlast deleting the object in `context` (§5.1.2). */
function outlastsDeletion(hold: Reference, context: Context): boolean {
  const { kind } = hold.target!;
  return kind === 'program' || kind === 'shader' || kind === 'query' || !hold.holder.releasesOnDeleteIn(context);
}

export function explainObject(asking: Context, object: GLObject): string {
  const context = object.owner ?? asking;
  const title = String(object).replace(/^deleted /, '');
  if (object.freed) return `${title} has been freed: nothing holds it any more.`;
  if (object.name === 0) return `${title} belongs to ${context}. It cannot be deleted, and is freed with the context.`;
  const calls = new Calls(context);
  const subject = object.bytes > 0 ? `${title} (${formatBytes(object.bytes)})` : title;
  const holds = holdsOn(object);
  const item = (hold: Reference): string => `- ${describeHold(hold)}: to let go, ${calls.release(hold)}.`;
  if (object.deleted || object.name < 0) {
    const place = object.deletedAt?.ownFrame;
    const fate = object.deleted ? `was deleted${place ? ` at ${place}` : ''}, but is still alive` : 'is alive';
    const ending = holds.length === 1 ? 'that hold ends' : 'all of those holds end';
    return [
      `${subject} ${fate} because it is held by:`,
      ...holds.map(item),
      `It is freed when ${ending} (OpenGL 4.6 §5.1.3).`,
      ...origin(object),
    ].join('\n');
  }
  const lasting = holds.filter((hold) => outlastsDeletion(hold, context));
  const passing = holds.filter((hold) => !lasting.includes(hold)).map(describeHold);
  const deletion = calls.deletion(object);
  return [
    `${subject} is alive because it has not been deleted: its name holds it.`,
    ...(passing.length > 0
      ? [`It is also held by ${passing.join(' and ')}, which deleting it in ${context} undoes.`]
      : []),
    lasting.length > 0 ? `After ${deletion} it would still be held by:` : `${deletion} would free it.`,
    ...lasting.map(item),
    ...origin(object),
  ].join('\n');
}

function explainUntouched(kind: ObjectKind, name: number): string {
  return `${kindInWords(kind)} ${name} was never used, so it has no memory. delete${capitalize(kind)}(${kind}) would free it.`;
}

function explainName(context: Context, kind: ObjectKind | undefined, name: number): string {
  const matches = [...context.group.objects].filter(
    (object) => object.name === name && object.kind === (kind ?? object.kind) && (object.owner ?? context) === context,
  );
  if (matches.length > 0) return matches.map((object) => explainObject(context, object)).join('\n\n');
  const untouched = listUntouched(context).find((info) => info.name === name && info.kind === (kind ?? info.kind));
  if (untouched) return explainUntouched(untouched.kind, name);
  if (kind === undefined) return `No live object has the name ${name}.`;
  const spaces = [...context.group.nameSpaces, ...context.nameSpaces];
  const names = spaces.find((space) => space.kind === (kind === 'shader' ? 'program' : kind));
  if (!names)
    throw new TypeError(
      `explain: ${JSON.stringify(kind)} is not a kind of object, such as 'texture' or 'vertexArray'.`,
    );
  const other = names.find(name);
  return `No ${kindInWords(kind)} ${name} is alive: ${other ? `that is the name of ${other}.` : names.explain(name)}`;
}

export function explain(context: Context, subject: unknown, name?: number): string {
  if (typeof subject === 'number') return explainName(context, undefined, subject);
  if (typeof subject === 'string' && typeof name === 'number') return explainName(context, subject as ObjectKind, name);
  if (typeof subject === 'object' && subject !== null) {
    const handle = findHandle(subject);
    const object = objectBehind(subject) ?? handle?.object ?? SyncObject.of(subject as GLsync);
    if (object) return explainObject(context, object);
    if (handle?.deleted) return `${kindInWords(handle.kind)} ${handle.name} was deleted before it was ever used.`;
    if (handle) return explainUntouched(handle.kind, handle.name);
    const named = subject as { kind?: ObjectKind; name?: unknown };
    if (named.kind && typeof named.name === 'number') return explainName(context, named.kind, named.name);
  }
  throw new TypeError(
    "explain takes an entry of objects(), a WebGL object, a sync, or a kind and a name: ('texture', 1).",
  );
}
