// What tells one object of a library from the others, since its numbers mean nothing to the library's user.
import { handleOf } from '../../doors/webgl/handle.js';
import type { GLObject } from '../../engine/model/object.js';
import type { RenderbufferObject } from '../../engine/model/pixels/renderbuffer.js';
import type { TextureObject } from '../../engine/model/pixels/texture.js';
import type { ProgramObject, ShaderObject } from '../../engine/model/program.js';

const SHOWN = 3;

function few(words: string[]): string[] {
  return words.length > SHOWN ? [...words.slice(0, SHOWN), `${words.length - SHOWN} more`] : words;
}

/** Libraries name shaders by these macros for the sake of debuggers. */
function namesIn({ sources }: Pick<ShaderObject, 'sources'>): string[] {
  const definitions = sources.join('').matchAll(/^[ \t]*#define[ \t]+SHADER_(?:NAME|TYPE)[ \t]+(\S.{0,79})/gm);
  return [...definitions].map(([, name]) => name.trim());
}

/** Libraries put names on the WebGL objects themselves, or where Spector.js looks for them. */
function namesOn(object: GLObject): string[] {
  const { name, id, __SPECTOR_Metadata: metadata } = (handleOf(object)?.wrapper ?? {}) as Record<string, unknown>;
  return [name, id, Object(metadata).name, Object(metadata).id].filter((each) => typeof each === 'string');
}

function factsOf(object: GLObject): { names?: string[]; facts: unknown[] } {
  switch (object.kind) {
    case 'texture': {
      const texture = object as TextureObject;
      const image = texture.image(texture.firstLevel, 0);
      const target = texture.target.name === 'TEXTURE_2D' ? undefined : texture.target.name;
      return { facts: [image, target, texture.image(texture.firstLevel + 1, 0) && 'with mipmaps'] };
    }
    case 'renderbuffer':
      return { facts: [(object as RenderbufferObject).image] };
    case 'shader':
      return { names: namesIn(object as ShaderObject), facts: [(object as ShaderObject).stage] };
    case 'program':
      return { names: (object as ProgramObject).image?.compilations.flatMap(namesIn), facts: [] };
    case 'framebuffer':
    case 'vertexArray':
      return { facts: few(object.holds.flatMap(({ target }) => (target ? [`holds ${target}`] : []))) };
    default:
      return { facts: [] };
  }
}

/** Such as `"floor", 256×256 RGBA8, with mipmaps`. */
export function detailsOf(object: GLObject): string {
  const { names = [], facts } = factsOf(object);
  const distinct = [...new Set([...namesOn(object), ...names])].filter((name) => name && name !== object.label);
  return [...few(distinct.map((name) => JSON.stringify(name.slice(0, 80)))), ...facts.filter(Boolean)].join(', ');
}
