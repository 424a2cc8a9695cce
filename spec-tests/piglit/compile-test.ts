// A shader whose [config] comment says whether it should compile, and perhaps link.
import type { GLContext } from '../../src/doors/desktop/index.js';
import { requireExtension } from './requirements.js';
import { compile, enumValue, fail, link, versionDirective, words } from './support.js';

export const STAGE_OF_EXTENSION: Record<string, string> = {
  vert: 'GL_VERTEX_SHADER',
  tesc: 'GL_TESS_CONTROL_SHADER',
  tese: 'GL_TESS_EVALUATION_SHADER',
  geom: 'GL_GEOMETRY_SHADER',
  frag: 'GL_FRAGMENT_SHADER',
  comp: 'GL_COMPUTE_SHADER',
};

function readConfig(text: string): Record<string, string | undefined> {
  const [, body] = /\[config\]([^]*?)\[end config\]/.exec(text) ?? fail('the [config] section has no end');
  const config = Object.fromEntries(
    [...body.matchAll(/(\w+)[ \t]*:[ \t]*(.*)/g)].map(([, key, value]) => [key, value.trim()]),
  );
  const unknown = Object.keys(config).find(
    (key) => !/^(expect_result|glsl_version|require_extensions|check_link)$/.test(key),
  );
  if (unknown) fail(`unknown key '${unknown}' in [config]`);
  if (!/^(pass|fail)$/.test(config.expect_result) || !config.glsl_version)
    fail('[config] needs expect_result and glsl_version');
  return config;
}

/** The empty shaders without which one of this stage could not link. */
function companions(extension: string, glslVersion: string): [extension: string, source: string][] {
  const version = Math.round(parseFloat(glslVersion) * 100);
  const es = [100, 300, 310, 320].includes(version);
  const empty = `${versionDirective(version, es)}void main() {}`;
  if (extension === 'tesc') {
    return [
      ['vert', empty],
      ['tese', '#version 400\nlayout(triangles) in;\nvoid main() {}'],
    ];
  }
  if (extension === 'tese' || extension === 'geom') return [['vert', empty]];
  return es && extension !== 'comp' ? [[extension === 'vert' ? 'frag' : 'vert', empty]] : [];
}

export function runCompileTest(gl: GLContext, extension: string, text: string): void {
  const config = readConfig(text);
  for (const name of words(config.require_extensions ?? '')) requireExtension(gl, name);
  const program = gl.createProgram();
  const attach = (stage: string, source: string): { ok: boolean; log: string } => {
    const result = compile(gl, enumValue(gl, STAGE_OF_EXTENSION[stage]), source);
    gl.attachShader(program, result.shader);
    gl.deleteShader(result.shader);
    return result;
  };
  let { ok, log } = attach(extension, text);
  if (ok && config.check_link === 'true') {
    for (const [stage, source] of companions(extension, config.glsl_version!)) attach(stage, source);
    ({ ok, log } = link(gl, program));
  }
  gl.deleteProgram(program);
  if (ok !== (config.expect_result === 'pass')) fail(ok ? 'an illegal shader was accepted' : log);
  if (!ok && !log) fail('the shader was rejected with an empty log');
}
