import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type CompiledShader,
  type CompileOptions,
  compileShader,
  type Diagnostic,
  linkProgram,
  SHADER_LIMITS,
} from '../../engine/glsl/index.js';
import { allWebGLShaderExtensions } from '../../engine/glsl/language.js';
import type { Stage } from '../../engine/ir/shader.js';
import { formatDiagnostic, type ShaderFile } from './check-report.js';
import { readTextFile } from './text-file.js';
import { UsageError } from './usage-error.js';

const HELP = `Usage: glassbox check FILE... [options]

Compiles each file, then links them all as one program. A file's name gives its stage: one of its dot-separated
parts is vert, tesc, tese, geom, frag or comp (or vs, tcs, tes, gs, fs, cs, vsh, fsh, vertex, fragment and so on).

  --stage S     the stage of files whose names give none
  --no-link     only compile, for files that are not one program
  --webgl N     follow the rules of WebGL 1 or 2, with its shader extensions enabled

The exit code is 0 if there are no errors, 1 if there are, and 2 for a bad command line or file.`;

const FLAGS = {
  stage: { type: 'string' },
  'no-link': { type: 'boolean' },
  webgl: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const STAGE_WORDS: [Stage, RegExp][] = [
  ['vertex', /^(vert|vertex|vs|vsh|glslv)$/],
  ['tessControl', /^(tesc|tcs)$/],
  ['tessEvaluation', /^(tese|tes)$/],
  ['geometry', /^(geom|geometry|gs|gsh)$/],
  ['fragment', /^(frag|fragment|fs|fsh|glslf)$/],
  ['compute', /^(comp|compute|cs|csh)$/],
];

function stageNamed(word: string): Stage | undefined {
  return STAGE_WORDS.find(([, pattern]) => pattern.test(word.toLowerCase()))?.[0];
}

/** The last part that names a stage counts, so `vertex_colors.frag` is a fragment shader. */
function stageOf(path: string, fallback: Stage | undefined): Stage {
  const stage =
    basename(path)
      .split(/[._ -]/)
      .map(stageNamed)
      .findLast(Boolean) ?? fallback;
  if (!stage)
    throw new UsageError(
      `the name of ${path} does not tell its stage; end it in .vert, .frag and so on, or pass --stage`,
    );
  return stage;
}

function compileOptions(webgl: string | undefined): CompileOptions {
  if (webgl === undefined) return { limits: SHADER_LIMITS };
  if (webgl !== '1' && webgl !== '2') throw new UsageError(`--webgl takes 1 or 2, not '${webgl}'`);
  return {
    limits: SHADER_LIMITS,
    webgl: { version: webgl === '1' ? 1 : 2, extensions: allWebGLShaderExtensions(webgl === '1' ? 1 : 2) },
  };
}

/** Files that leave out the first or the last stage are part of a pipeline, and are linked as such. */
function link(shaders: CompiledShader[]): readonly Diagnostic[] {
  const has = (wanted: Stage): boolean => shaders.some(({ stage }) => stage === wanted);
  return linkProgram(shaders, { limits: SHADER_LIMITS, separable: !has('vertex') || !has('fragment') }).diagnostics;
}

export function check(parameters: string[]): number {
  const { values, positionals } = parseArgs({ args: parameters, options: FLAGS, allowPositionals: true });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length === 0) throw new UsageError(`no files given\n\n${HELP}`);
  const fallback = values.stage === undefined ? undefined : stageNamed(values.stage);
  if (values.stage !== undefined && !fallback)
    throw new UsageError(`--stage takes vert, tesc, tese, geom, frag or comp, not '${values.stage}'`);
  const options = compileOptions(values.webgl);
  const files = positionals.map((path): ShaderFile => ({
    path,
    text: readTextFile(path),
    stage: stageOf(path, fallback),
  }));
  const shaders = files.map(({ stage, text }) => compileShader(stage, text, options));
  shaders.forEach(({ diagnostics }, index) =>
    diagnostics.forEach((each) => console.log(formatDiagnostic(each, files[index]))),
  );
  if (shaders.some(({ ok }) => !ok)) return 1;
  const linkErrors = values['no-link'] ? [] : link(shaders);
  for (const each of linkErrors) console.log(formatDiagnostic(each, files[each.shader ?? -1] ?? null));
  return linkErrors.length > 0 ? 1 : 0;
}
