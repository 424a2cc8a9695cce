// Starts piglit's programs, and reads their results.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { PiglitTest } from './lists.js';

export interface Setting {
  /** What to start a program with, such as `glassbox exec --`. */
  launcher: string[];
  /** The X display for tests that open windows. */
  display: string | undefined;
  secondsPerCase: number;
  onResult(name: string, status: string, details: string): void;
}

const STATUSES: Record<string, string> = { pass: 'Pass', warn: 'QualityWarning', skip: 'NotSupported', fail: 'Fail' };
const ENGINE_FAILED = 70;
/** How `exec` passes on SIGABRT, with which a test's own `assert` ends it. */
const ABORTED = 134;
const DETAILS_LENGTH = 1500;

type Ending = 'Exit' | 'Abort' | 'Crash' | 'EngineCrash' | 'Timeout';

/** `onLine` gives true when a test has ended, which gives the next one its full time. */
async function runProgram(
  { root, program, environment, target }: PiglitTest,
  parameters: string[],
  { launcher, display, secondsPerCase }: Setting,
  onLine: (line: string) => boolean,
): Promise<Ending> {
  const platform =
    target === 'window'
      ? { PIGLIT_PLATFORM: 'mixed_glx_egl', DISPLAY: display }
      : { PIGLIT_PLATFORM: 'surfaceless_egl', DISPLAY: undefined };
  const env = { ...process.env, ...platform, PIGLIT_SOURCE_DIR: root, ...environment };
  // The shell joins the two streams, so that a message stays with its test.
  const command = ['-c', 'exec "$@" 2>&1', 'sh', ...launcher, program, ...parameters];
  const child = spawn('sh', command, { cwd: root, env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const kill = (): boolean => process.kill(-child.pid!, 'SIGKILL');
  process.once('exit', kill);
  let timedOut = false;
  const watchdog = setTimeout(() => {
    timedOut = true;
    kill();
  }, secondsPerCase * 1000);
  createInterface(child.stdout).on('line', (line) => onLine(line) && watchdog.refresh());
  await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  clearTimeout(watchdog);
  process.off('exit', kill);
  if (timedOut) return 'Timeout';
  if (child.exitCode === ENGINE_FAILED) return 'EngineCrash';
  if (child.exitCode === ABORTED || child.signalCode === 'SIGABRT') return 'Abort';
  return child.exitCode === 0 || child.exitCode === 1 ? 'Exit' : 'Crash';
}

const addLine = (details: string, line: string): string =>
  details.length > DETAILS_LENGTH || /^PIGLIT TEST|"(pass|skip)" ?}/.test(line)
    ? details
    : `${details} ${line.slice(0, DETAILS_LENGTH).replace(/\s+/g, ' ')}`.trim();

export async function runAlone(test: PiglitTest, setting: Setting): Promise<void> {
  if (test.target === 'elsewhere') return setting.onResult(test.name, 'NotSupported', 'it is for another system');
  if (!existsSync(test.program)) return setting.onResult(test.name, 'NotSupported', 'its program is not installed');
  let [status, details] = ['Fail', ''];
  const parameters = test.isShaderTest ? [...test.parameters, '-auto', '-fbo'] : test.parameters;
  const ending = await runProgram(test, parameters, setting, (line) => {
    const result = /PIGLIT: {"result": "(\w+)"/.exec(line);
    if (result) status = STATUSES[result[1]];
    else details = addLine(details, line);
    return false;
  });
  if (ending !== 'Exit') status = ending === 'EngineCrash' ? 'Crash' : ending;
  setting.onResult(test.name, status, status === 'Pass' ? '' : details);
}

/**
 * Runs shader tests of one program in one process. They can leave state to each other, so one that fails is judged
 * alone, unless it hung or brought the engine down. Gives the tests that the process did not get to.
 */
export async function runTogether(tests: PiglitTest[], setting: Setting): Promise<PiglitTest[]> {
  const [left, doubtful]: PiglitTest[][] = [[...tests], []];
  const parameters = [...tests.flatMap((test) => test.parameters), '-auto', '-fbo', '-report-subtests'];
  let details = '';
  const ending = await runProgram(tests[0], parameters, setting, (line) => {
    const result = /PIGLIT: {"subtest": {".*" : "(\w+)"/.exec(line);
    details = addLine(details, line);
    if (!result) return false;
    const [test, status] = [left.shift()!, STATUSES[result[1]]];
    if (status === 'Fail') doubtful.push(test);
    else setting.onResult(test.name, status, status === 'Pass' ? '' : details);
    details = '';
    return true;
  });
  const last = left.shift();
  if (last && ending === 'Timeout') setting.onResult(last.name, 'Timeout', details);
  else if (last && ending === 'EngineCrash') setting.onResult(last.name, 'Crash', details);
  else if (last) doubtful.push(last);
  for (const test of doubtful) await runAlone(test, setting);
  return left;
}
