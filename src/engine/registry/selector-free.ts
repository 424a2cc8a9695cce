// Nearly every command of EXT_direct_state_access is defined as an older one, its twin, with what that would take from
// a selector or a binding put in front of the arguments. Bodies, pointer sizes and citations all derive from the twin.

/** What the leading arguments choose. */
export type Selector =
  | 'matrix'
  | 'unit'
  | 'coordinateSet'
  | 'texture'
  | 'program'
  | 'buffer'
  | 'twoBuffers'
  | 'renderbuffer'
  | 'framebuffer'
  | 'framebufferBinding'
  | 'vertexArray'
  | 'vertexArrayAndBuffer';

/** The first row that matches a name without its suffix counts. */
const FORMS: readonly (readonly [name: RegExp, twin: string, Selector])[] = [
  [/^matrix(\w*(?:Load|Mult|Transpose))([fd])$/, '$1Matrix$2', 'matrix'],
  [/^matrix(Push|Pop)$/, '$1Matrix', 'matrix'],
  [/^matrix(.*)/, '$1', 'matrix'],
  [/^multiTexCoordPointer$/, 'texCoordPointer', 'coordinateSet'],
  [/^vertexArrayMultiTexCoordOffset$/, 'multiTexCoordPointerEXT', 'vertexArrayAndBuffer'],
  [/^vertexArray(.*)Offset$/, '$1Pointer', 'vertexArrayAndBuffer'],
  [/^vertexArray(.*)/, '$1', 'vertexArray'],
  [/^(enable|disable)VertexArrayAttrib$/, '$1VertexAttribArray', 'vertexArray'],
  [/^generateMultiTexMipmap$/, 'generateMipmap', 'unit'],
  [/^generateTextureMipmap$/, 'generateMipmap', 'texture'],
  [/^(.*)[mM]ultiTex(.*)/, '$1Tex$2', 'unit'],
  [/^(|get|copy|compressed|getCompressed)[tT]exture(.*)/, '$1Tex$2', 'texture'],
  [/^namedProgramLocalParameters4fv$/, 'programLocalParameters4fvEXT', 'program'],
  [/^(get)?[nN]amedProgram(.*)/, '$1Program$2ARB', 'program'],
  [/^namedCopyBufferSubData$/, 'copyNamedBufferSubData', 'twoBuffers'],
  [/.*[nN]amedBuffer.*/, '$&', 'buffer'],
  [/.*[nN]amedRenderbuffer.*/, '$&', 'renderbuffer'],
  [/^named(FramebufferTexture\dD)$/, '$1', 'framebufferBinding'],
  [/^framebuffer((Draw|Read)Buffers?)$/, 'namedFramebuffer$1', 'framebuffer'],
  [/.*[nN]amedFramebuffer(?!TextureFace).*/, '$&', 'framebuffer'],
];

/** These need an NV extension as well. They exist because loaders such as GLEW ask for all of the commands or none. */
export const NEEDS_NV = /^(.*LocalParameters?I|.*MultisampleCoverage|(texture|multiTex)Renderbuffer).*EXT$/;

export function twinOf(command: string): { twin: string; selector: Selector } | undefined {
  if (!command.endsWith('EXT') || NEEDS_NV.test(command)) return undefined;
  const stem = command.slice(0, -3);
  const form = FORMS.find(([name]) => name.test(stem));
  if (!form) return undefined;
  const twin = stem.replace(form[0], form[1]);
  return { twin: twin[0].toLowerCase() + twin.slice(1), selector: form[2] };
}
