// The [require] section. A requirement that is not met fails the test.
import type { GLContext } from '../../src/index.js';
import { compare, enumValue, fail, requireExtension } from './support.js';

export interface Requirements {
  width: number;
  height: number;
  /** For shaders that have no #version. */
  glsl: { version: number; es: boolean } | null;
  separate: boolean;
}

/** 3.3 and 3.30 are both 330. */
function versionNumber(text: string): number {
  return Math.round(parseFloat(text) * 100);
}

export function readRequirements(lines: string[]): Requirements {
  const first = (pattern: RegExp): string[] | undefined =>
    lines.map((line) => pattern.exec(line)).find((match) => match !== null);
  const [, width = 250, height = 250] = first(/^SIZE (\d+) (\d+)/) ?? [];
  const glsl = first(/^GLSL( ES)? ?>= ?(\S+)/);
  return {
    width: Number(width),
    height: Number(height),
    glsl: glsl ? { version: versionNumber(glsl[2]), es: Boolean(glsl[1]) } : null,
    separate: lines.includes('SSO ENABLED'),
  };
}

/** The extension that lets a desktop context take each version of OpenGL ES and of its shading language. */
const ES_COMPATIBILITY: Record<number, string | undefined> = {
  100: 'ES2',
  200: 'ES2',
  300: 'ES3',
  310: 'ES3_1',
  320: 'ES3_2',
};

export function checkRequirement(gl: GLContext, line: string): void {
  if (/^(SIZE \d+ \d+|SSO ENABLED|depthbuffer|rlimit \d+|SPIRV (YES|NO)|SHADER CACHE \w+)$/.test(line)) return;
  if (/^!?GL_\w+$/.test(line)) return requireExtension(gl, line);
  const [, subject, operator, value] =
    /^(.*?) ?([<>=!]=|[<>=]) ?([\d.]+)$/.exec(line) ?? fail(`unknown requirement '${line}'`);
  if (subject.endsWith(' ES'))
    return requireExtension(gl, `GL_ARB_${ES_COMPATIBILITY[versionNumber(value)]}_compatibility`);
  let met: boolean;
  if (/^(INT )?GL_\w+$/.test(subject)) {
    met = compare(gl.getIntegerv(enumValue(gl, subject.replace('INT ', '')))[0], operator, Number(value));
  } else if (/^GL(SL| CORE)?$/.test(subject)) {
    const reported = gl.getString(subject === 'GLSL' ? gl.SHADING_LANGUAGE_VERSION : gl.VERSION)!;
    // GLSL 4.60 compiles in a context that reports 4.5, and a shader that needs it shows that for itself.
    met = compare(
      versionNumber(reported),
      operator,
      Math.min(versionNumber(value), subject === 'GLSL' ? 450 : Infinity),
    );
  } else {
    fail(`unknown or unsupported requirement '${line}'`);
  }
  if (!met) fail(`the requirement '${line}' is not met`);
}
