// Short ways to write shaders and programs for tests of the front end.
import * as glsl from '../../src/engine/glsl/index.js';
import type { Stage } from '../../src/engine/ir/shader.js';

export type CompileOptions = Partial<glsl.CompileOptions>;
export type LinkOptions = Partial<glsl.LinkOptions>;

export const compileShader = (stage: Stage, source: string | string[], options?: CompileOptions) =>
  glsl.compileShader(stage, source, { limits: glsl.SHADER_LIMITS, ...options });

export const linkProgram = (shaders: glsl.CompiledShader[], options?: LinkOptions) =>
  glsl.linkProgram(shaders, { limits: glsl.SHADER_LIMITS, ...options });

const STAGES: Record<string, Stage> = {
  vert: 'vertex',
  tesc: 'tessControl',
  tese: 'tessEvaluation',
  geom: 'geometry',
  frag: 'fragment',
  comp: 'compute',
};

/**
 * Reads "frag 330 +gpu_shader5: declarations {{ body of main }}". The text after the colon starts on line 1, and the
 * body may be left out.
 */
export function compile(shorthand: string, options?: CompileOptions): glsl.CompiledShader {
  const [, stage, version, extensions, text] = /^(\w+) (\d+(?: es)?)((?: \+\w+)*): ?([^]*)$/.exec(shorthand)!;
  const directives = [
    `version ${version}`,
    ...extensions
      .split(' +')
      .slice(1)
      .map((name) => `extension GL_${/^[A-Z]/.test(name) ? '' : 'ARB_'}${name} : require`),
  ];
  const source = text.replace(/\{\{([^]*)\}\}/, 'void main() {$1}');
  const firstLine = Number(version) > 100 && Number(version) < 330 ? 0 : 1;
  const header = [...directives, `line ${firstLine}`].map((directive) => `#${directive}\n`).join('');
  return compileShader(STAGES[stage], `${header}${source}${text.includes('{{') ? '' : '\nvoid main() {}'}`, options);
}

export function link(shorthands: string[], options?: LinkOptions, compileOptions?: CompileOptions) {
  const shaders = shorthands.map((shorthand) => compile(shorthand, compileOptions));
  const broken = shaders.find(({ ok }) => !ok);
  if (broken) throw new Error(broken.log);
  return linkProgram(shaders, options);
}

export const webgl = (version: 1 | 2, ...extensions: string[]): CompileOptions => ({
  webgl: { version, extensions: new Set(extensions) },
});
