/** The rules that can only be checked once a whole shader has been read. */
import { quote, reject } from '../diagnostics.js';
import type { ShaderLimits } from '../limits.js';
import { checkExplicitLocations } from '../link/locations.js';
import type { Variable } from '../variable.js';
import type { Checker } from './checker.js';
import { findRecursion } from './recursion.js';

export function checkUnit(checker: Checker): void {
  const { unit, language, limits } = checker;
  // Transform feedback can name these even if the shader never does.
  if (language.stage !== 'fragment') for (const name of ['gl_Position', 'gl_PointSize']) checker.lookup(name);
  const cycle = findRecursion(unit.functions, (caller) => [...caller.uses.calls.keys()]);
  if (cycle) reject(cycle.at, `${cycle.key} calls itself, directly or through others, and GLSL has no recursion`);
  if (language.stage === 'fragment') {
    const outputs = unit.globals.filter(({ storage }) => storage === 'out');
    checkColorOutputs(outputs, language.webgl !== undefined);
    checkFetches(checker);
    if (language.es)
      checkEsOutputLocations(
        checker,
        outputs.filter(({ builtin }) => !builtin),
      );
  }
  // The desktop language leaves these to the linker.
  if (language.es) checkDistanceCount(unit.globals, limits);
  if (language.es && language.stage === 'fragment') checkExplicitLocations(unit.globals, 'out', 'fragment', limits);
}

function checkFetches({ unit, language }: Checker): void {
  for (const { name, qualifiers, at } of unit.globals) {
    if ((name === 'gl_LastFragData' || qualifiers.storage === 'inout') && !qualifiers.layout.noncoherent)
      language.require('coherentFetch', at, `${quote(name)} without layout(noncoherent)`);
  }
}

/** A shader writes its colour in one of three ways, and must keep to one (§7.1.5). */
export function checkColorOutputs(outputs: Variable[], mentionCounts: boolean): void {
  const wayOf = ({ name, builtin }: Variable): string | null =>
    builtin ? (/Frag(Color|Data)/.exec(name)?.[0] ?? null) : 'user';
  const colors = outputs.filter((output) => (mentionCounts ? output.used : output.written) && wayOf(output));
  const other = colors.find((output) => wayOf(output) !== wayOf(colors[0]));
  if (other)
    reject(
      Math.max(other.at, colors[0].at),
      `a shader cannot write both ${quote(colors[0].name)} and ${quote(other.name)}`,
    );
}

function checkEsOutputLocations(checker: Checker, outputs: Variable[]): void {
  const { limits, language } = checker;
  // Its bindFragDataLocation can give them theirs. WebGL's form of it has no such command.
  const mayBeBound = !language.webgl && language.has('dualSourceEXT');
  for (const { qualifiers, at, name, type } of outputs) {
    const { location } = qualifiers.layout;
    if (location === undefined && outputs.length > 1 && !mayBeBound)
      checker.tolerate(at, `${quote(name)} needs a location, because there are several outputs`);
    if ((location ?? 0) + type.elementCount > limits.MAX_DRAW_BUFFERS) {
      reject(at, `${quote(name)} goes past the last of the ${limits.MAX_DRAW_BUFFERS} draw buffers`);
    }
  }
}

export function checkDistanceCount(globals: Variable[], limits: ShaderLimits): void {
  const distances = globals.filter(({ name }) => name === 'gl_ClipDistance' || name === 'gl_CullDistance');
  const count = distances.reduce((sum, { type, maxIndex }) => sum + (type.length || maxIndex + 1), 0);
  const limit = limits.MAX_COMBINED_CLIP_AND_CULL_DISTANCES;
  if (count > limit)
    reject(-1, `gl_ClipDistance and gl_CullDistance have ${count} elements together, but can have ${limit} at most`);
}

export function checkClipVertex(globals: Variable[]): void {
  const writes = (wanted: RegExp): boolean => globals.some(({ name, written }) => written && wanted.test(name));
  if (writes(/^gl_ClipVertex$/) && writes(/^gl_C(lip|ull)Distance$/))
    reject(-1, 'a shader cannot write gl_ClipVertex as well as gl_ClipDistance or gl_CullDistance');
}
