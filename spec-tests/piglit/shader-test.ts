// A .shader_test file: requirements, shaders, vertex data, and a script of commands.
import { BUFFER_COMMANDS } from './commands/buffers.js';
import { DRAW_COMMANDS } from './commands/draws.js';
import { FRAMEBUFFER_COMMANDS } from './commands/framebuffers.js';
import { PROBE_COMMANDS } from './commands/probes.js';
import { PROGRAM_COMMANDS } from './commands/programs.js';
import { STATE_COMMANDS } from './commands/state.js';
import { TEXTURE_COMMANDS } from './commands/textures.js';
import { createUniformBuffers, UNIFORM_COMMANDS } from './commands/uniforms.js';
import { checkRequirement, readRequirements, type Requirements } from './requirements.js';
import { Session } from './session.js';
import { compile, type ContextFactory, enumValue, fail, link, versionDirective } from './support.js';
import { loadVertexData } from './vertex-data.js';

const COMMANDS = [
  ...BUFFER_COMMANDS,
  ...DRAW_COMMANDS,
  ...FRAMEBUFFER_COMMANDS,
  ...PROBE_COMMANDS,
  ...PROGRAM_COMMANDS,
  ...STATE_COMMANDS,
  ...TEXTURE_COMMANDS,
  ...UNIFORM_COMMANDS,
];

const SHADER_SECTIONS: Record<string, string | undefined> = {
  'vertex shader': 'GL_VERTEX_SHADER',
  'vertex shader passthrough': 'GL_VERTEX_SHADER',
  'tessellation control shader': 'GL_TESS_CONTROL_SHADER',
  'tessellation evaluation shader': 'GL_TESS_EVALUATION_SHADER',
  'geometry shader': 'GL_GEOMETRY_SHADER',
  'fragment shader': 'GL_FRAGMENT_SHADER',
  'compute shader': 'GL_COMPUTE_SHADER',
};

const PASSTHROUGH = `#if __VERSION__ < 130
attribute vec4 piglit_vertex;
#else
in vec4 piglit_vertex;
#endif
void main() { gl_Position = piglit_vertex; }`;

type Section = [title: string, body: string];

function readSections(text: string): Section[] {
  const [, ...parts] = text.split(/^\[([a-z][a-z ]*)\].*\r?\n?/m);
  const sections = parts.flatMap((title, index): Section[] => (index % 2 ? [] : [[title, parts[index + 1]]]));
  // A test may carry SPIR-V forms of its shaders beside the GLSL.
  const unknown = sections.find(
    ([title]) => !SHADER_SECTIONS[title] && !/^(require|vertex data|test|.* (spirv|specializations))$/.test(title),
  );
  return unknown ? fail(`unknown section [${unknown[0]}]`) : sections;
}

function linesOf(sections: Section[], wanted: string): string[] {
  const lines = sections.flatMap(([title, body]) => (title === wanted ? body.split('\n') : []));
  return lines
    .map((line) =>
      line
        .replace(/(#|\/\/).*/, '')
        .trim()
        .replace(/\s+/g, ' ')
        .replace(/ ?;$/, ''),
    )
    .filter(Boolean);
}

/** A test that draws with a fragment shader alone counts on a vertex stage that passes positions through. */
function withVertexStage(sections: Section[]): Section[] {
  const has = (start: string): boolean => sections.some(([title]) => title.startsWith(start));
  const draws = linesOf(sections, 'test').some((line) => line.startsWith('draw '));
  return draws && has('fragment shader') && !has('vertex shader')
    ? [['vertex shader passthrough', ''], ...sections]
    : sections;
}

function buildPrograms(session: Session, sections: Section[], { glsl, separate }: Requirements): void {
  const { gl, programs } = session;
  for (const [title, body] of sections.filter(([name]) => SHADER_SECTIONS[name])) {
    const type = enumValue(gl, SHADER_SECTIONS[title]!);
    const source = title.endsWith('passthrough') ? PASSTHROUGH : body;
    const version = source.includes('#version ') || !glsl ? '' : versionDirective(glsl.version, glsl.es);
    const { shader, ok, log } = compile(gl, type, version + source);
    if (!ok) fail(`[${title}] does not compile: ${log}`);
    session.program = programs.get(type) ?? ((!separate && session.program) || gl.createProgram());
    programs.set(type, session.program);
    gl.attachShader(session.program, shader);
  }
  for (const program of new Set(programs.values())) {
    gl.programParameteri(program, gl.PROGRAM_SEPARABLE, Number(separate));
    gl.bindAttribLocation(program, 0, 'piglit_vertex');
    gl.bindAttribLocation(program, 1, 'piglit_texcoord');
    const { ok, log } = link(gl, program);
    if (!ok) session.linkFailure = `the program does not link: ${log}`;
  }
  if (session.linkFailure !== null || programs.size === 0) return;
  if (separate) bindPipeline(session);
  else gl.useProgram(session.program);
  createUniformBuffers(session);
}

function bindPipeline(session: Session): void {
  const { gl } = session;
  [session.pipeline] = gl.createProgramPipelines(1);
  for (const name of new Set(Object.values(SHADER_SECTIONS))) {
    const program = session.programs.get(enumValue(gl, name!));
    if (program) gl.useProgramStages(session.pipeline, enumValue(gl, `${name}_BIT`), program);
  }
  gl.bindProgramPipeline(session.pipeline);
}

function runCommand(session: Session, line: string): void {
  for (const [pattern, run] of COMMANDS) {
    const match = pattern.exec(line);
    if (match) return run(session, ...match.slice(1));
  }
  fail('unknown command');
}

export function runShaderTest(createContext: ContextFactory, text: string): void {
  const sections = readSections(text);
  const required = linesOf(sections, 'require');
  const requirements = readRequirements(required);
  const { width, height } = requirements;
  const gl = createContext({ width, height, debug: true });
  const errors: string[] = [];
  const step = (what: string, run: () => void): void => {
    try {
      run();
      const code = gl.getError();
      if (code !== gl.NO_ERROR) fail(errors[0] ?? `GL error 0x${code.toString(16)}`);
    } catch (error) {
      fail(`${what}: ${(error as Error).message}`);
    }
  };
  try {
    const session = new Session(gl, { width, height });
    const { version = 110, es = false } = requirements.glsl ?? {};
    session.predatesCore = !es && version < 140;
    session.hasVertexShader = sections.some(([title]) => title.startsWith('vertex shader'));
    gl.debugMessageCallback(
      (_source, type, _id, _severity, _length, message) => type === gl.DEBUG_TYPE_ERROR && errors.push(message),
      null,
    );
    for (const line of required) step('[require]', () => checkRequirement(gl, line));
    step('shaders', () => buildPrograms(session, withVertexStage(sections), requirements));
    step('[vertex data]', () => loadVertexData(session, linesOf(sections, 'vertex data')));
    for (const line of linesOf(sections, 'test')) step(line, () => runCommand(session, line));
    if (session.linkFailure !== null && !session.linkFailureExpected) fail(session.linkFailure);
  } finally {
    gl.destroy();
  }
}
