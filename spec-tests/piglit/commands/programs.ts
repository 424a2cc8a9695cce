// Commands about linking and reflection.
import type { Command, Session } from '../session.js';
import { enumOrInteger, enumValue, fail } from '../support.js';

function expectValue({ gl }: Session, observed: number, expected: string): void {
  if (observed !== enumOrInteger(gl, expected)) fail(`observed ${observed}`);
}

function verifyUniform(session: Session, name: string, property: string, expected: string): void {
  const { gl } = session;
  const program = session.requireProgram();
  const index = gl.getProgramResourceIndex(program, gl.UNIFORM, name);
  if (index === gl.INVALID_INDEX) fail('there is no such active uniform');
  expectValue(session, gl.getActiveUniformsiv(program, 1, [index], enumValue(gl, property))[0], expected);
}

function verifyResource(session: Session, list: string, name: string, property: string, expected: string): void {
  const { gl } = session;
  const program = session.requireProgram();
  const index = gl.getProgramResourceIndex(program, enumValue(gl, list), name);
  if (index === gl.INVALID_INDEX) fail('there is no such active resource');
  const value = new Int32Array(1);
  gl.getProgramResourceiv(program, enumValue(gl, list), index, 1, [enumValue(gl, property)], 1, null, value);
  expectValue(session, value[0], expected);
}

function chooseSubroutine(session: Session, stageName: string, uniform: string, subroutine: string): void {
  const { gl, subroutineChoices } = session;
  const stage = enumValue(gl, stageName);
  const program = session.programs.get(stage) ?? fail('the test has no such stage');
  const location = /^\d+$/.test(uniform) ? Number(uniform) : gl.getSubroutineUniformLocation(program, stage, uniform);
  const index = /^\d+$/.test(subroutine) ? Number(subroutine) : gl.getSubroutineIndex(program, stage, subroutine);
  if (location < 0 || index === gl.INVALID_INDEX) fail('there is no such subroutine uniform or subroutine');
  if (!subroutineChoices.has(stage)) {
    const [count] = gl.getProgramStageiv(program, stage, gl.ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS);
    subroutineChoices.set(stage, new Uint32Array(count));
  }
  subroutineChoices.get(stage)![location] = index;
}

export const PROGRAM_COMMANDS: Command[] = [
  [/^link success$/, (session) => session.requireProgram()],
  [
    /^link error$/,
    (session) => {
      if (session.linkFailure === null) fail('the program linked');
      session.linkFailureExpected = true;
    },
  ],
  [
    /^active shader program (GL_\w+)$/,
    (session, stage) => {
      session.program = session.programs.get(enumValue(session.gl, stage)) ?? fail('the test has no such stage');
      session.gl.activeShaderProgram(session.pipeline, session.program);
    },
  ],
  [/^active uniform (\S+) (GL_\w+) (\S+)$/, verifyUniform],
  [/^verify program_interface_query (GL_\w+) (\S+) (GL_\w+) (\S+)$/, verifyResource],
  [
    /^verify program_query (GL_\w+) (\S+)$/,
    (session, property, expected) =>
      expectValue(session, session.gl.getProgramiv(session.program, enumValue(session.gl, property))[0], expected),
  ],
  [/^subuniform (GL_\w+) (\S+) (\S+)$/, chooseSubroutine],
];
