// The names that headers would have declared, and what to say of those that a snippet cannot have.
import { constantNamed } from '../../engine/registry/enum-names.js';
import * as EXTENSION_CONSTANTS from '../../generated/compatibility/extension-constants.js';
import { commandOf, glCall } from './calls.js';
import { beyondReach, SnippetError } from './error.js';
import { requireCount } from './functions.js';
import { LIBRARY, RAND_MAX } from './library.js';
import type { Machine } from './machine.js';
import { allocate } from './memory.js';
import { constant, requireNumber, stored, type Expression } from './operators.js';
import type { Token, TokenStream } from './tokens.js';
import { addMember, BOOL, CHAR, DOUBLE, emptyStruct, FLOAT, INT, pointerTo, SIZE, UNSIGNED, VOID } from './types.js';
import { GLFW } from './window-constants.js';
import { hasExtension, versionOf, windowFunctionNamed } from './window.js';

const ADDRESS = pointerTo(VOID);

const PREDEFINED = new Map<string, Expression>([
  ...['NULL', 'nullptr', 'stdout', 'stderr'].map((name) => [name, constant(ADDRESS, 0)] as const),
  ...Object.entries({
    true: 1,
    false: 0,
    EXIT_SUCCESS: 0,
    EXIT_FAILURE: 1,
    EOF: -1,
    RAND_MAX,
    INT_MAX: 2 ** 31 - 1,
    GLEW_OK: 0,
    GLEW_NO_ERROR: 0,
    GLEW_VERSION: 1,
  }).map(([name, value]) => [name, constant(INT, value)] as const),
  ...Object.entries({ M_PI: Math.PI, M_PI_2: Math.PI / 2, M_PI_4: Math.PI / 4, M_E: Math.E, M_SQRT2: Math.SQRT2 }).map(
    ([name, value]) => [name, constant(DOUBLE, value)] as const,
  ),
  ['FLT_MAX', constant(FLOAT, (2 - 2 ** -23) * 2 ** 127)],
  ['FLT_EPSILON', constant(FLOAT, 2 ** -23)],
  ['UINT_MAX', constant(UNSIGNED, 2 ** 32 - 1)],
  ['UINT32_MAX', constant(UNSIGNED, 2 ** 32 - 1)],
  ['UINT64_MAX', constant(SIZE, constantNamed('TIMEOUT_IGNORED')!)],
  ['endl', constant(CHAR, 10)],
]);

const GLAD_VERSION = emptyStruct('gladGLversionStruct');
for (const name of ['major', 'minor']) addMember(GLAD_VERSION, name, INT);

function gladVersion(machine: Machine): Expression {
  return stored(GLAD_VERSION, () => {
    const version = allocate('GLVersion', GLAD_VERSION.size);
    versionOf(machine).forEach((part, index) => version.plus(index * 4).store(INT, part));
    return version;
  });
}

export function predefined(machine: Machine, token: Token): Expression | undefined {
  const { text } = token;
  if (PREDEFINED.has(text)) return PREDEFINED.get(text);
  if (/^GL_[A-Z\d]/.test(text)) {
    const value: number | undefined = constantNamed(text.slice(3)) ?? Reflect.get(EXTENSION_CONSTANTS, text.slice(3));
    if (value === undefined) throw new SnippetError(token, `${text} is not an OpenGL constant`);
    return constant(value > 0xffffffff ? SIZE : value > 0x7fffffff ? UNSIGNED : INT, value);
  }
  if (/^GLFW_[A-Z]/.test(text) && Object.hasOwn(GLFW, text.slice(5))) return constant(INT, GLFW[text.slice(5)]);
  const extension = /^(?:GLEW|GLAD_GL)_([A-Z]+_\w+)$/.exec(text)?.[1];
  if (extension) return { type: INT, evaluate: () => hasExtension(`GL_${extension}`, machine) };
  if (text === 'glewExperimental') return stored(BOOL, () => allocate(text, 1));
  if (text === 'GLVersion') return gladVersion(machine);
  // Loaders are handed one of these, and programs test that others are there.
  return windowFunctionNamed(text) || commandOf(machine, token) ? constant(ADDRESS, {}) : undefined;
}

export function isPredefinedFunction(machine: Machine, name: Token): boolean {
  return Boolean(LIBRARY.get(name.text) ?? windowFunctionNamed(name.text) ?? commandOf(machine, name));
}

export function predefinedCall(machine: Machine, call: Token, given: Expression[]): Expression {
  const found = LIBRARY.get(call.text) ?? windowFunctionNamed(call.text);
  if (!found) return glCall(machine, call, commandOf(machine, call)!, given);
  const { returns, run } = found;
  const names = found.parameters.split(' ').filter(Boolean);
  requireCount(
    call,
    given,
    names.filter((name) => name !== '...'),
    names.includes('...'),
  );
  const type =
    typeof returns === 'function'
      ? returns(given.map((each) => requireNumber(each, call, `an argument of ${call.text}`)))
      : returns;
  return {
    type,
    evaluate: () =>
      run(
        given.map(({ evaluate }) => evaluate()),
        machine,
      ) ?? 0,
  };
}

const CPP_WORDS = /^(class|template|typename|namespace|try|throw|operator|virtual|this|public|private)$/;
const CPP_LIBRARY =
  /^(vector|array|(unordered_)?(map|set)|\w*stream|\w+_ptr|function|chrono|cin|optional|pair|thread)$/;

/** `tokens` stand just after the name. */
export function refuseName(token: Token, tokens: TokenStream): never {
  const { text } = token;
  const next = tokens.syntax();
  if (text === 'glm' || (/^[iu]?(vec|mat)[234]$/.test(text) && tokens.has('glm')))
    beyondReach(token, 'GLM is C++ that is not supported here');
  if (CPP_WORDS.test(text)) beyondReach(token, `${text} is C++ that is not supported here`);
  if (next === '::') beyondReach(token, `${text}:: is C++ that is not supported here`);
  if (CPP_LIBRARY.test(text) || token.spelling?.includes('std::'))
    beyondReach(token, `std::${text} is not supported here`);
  if (/^(stbi_|SOIL_|f(open|read|close)|FILE$)/.test(text))
    beyondReach(token, `${text} is not supported, since there are no files here`);
  if (/^(glut|glu[A-Z]|SDL_|GLUT_|sf$|glfw|GLFW|glad|glew|egl[A-Z])/.test(text))
    beyondReach(token, `${text} is not supported. There are stand-ins for the usual calls of GLFW, GLAD and GLEW only`);
  if (next === '(')
    beyondReach(
      token,
      `${text} is not declared. If it is defined further down, give it a prototype; if it is in another file, that is not read`,
    );
  const isType =
    tokens.peek().kind === 'word' ||
    (next === '<' && tokens.syntax(2) === '>') ||
    (/^[A-Z]/.test(text) && next === '*' && tokens.syntax(2) === '=');
  if (isType) beyondReach(token, `${text} is not a type that is known here`);
  throw new SnippetError(token, `${text} is not declared`);
}
