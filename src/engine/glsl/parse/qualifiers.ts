import { constantInteger } from '../check/nodes.js';
import { checkLimit, quote, reject } from '../diagnostics.js';
import type { Language } from '../language.js';
import type { Token } from '../preprocess/scanner.js';
import {
  LAYOUT_GROUPS,
  MEMORY,
  noQualifiers,
  VALUED_LAYOUTS,
  type Layout,
  type LayoutGroup,
  type Qualifiers,
  type ValuedLayout,
} from '../qualifiers.js';
import type { Parser } from './parser.js';

type Slot = 'precise' | 'invariant' | 'interpolation' | 'layout' | 'auxiliary' | 'constant' | 'storage' | 'precision';

/** Before 4.20, qualifiers must come in this order. */
const ORDER: [Slot | 'memory' | 'subroutine', string][] = [
  ['precise', 'precise'],
  ['invariant', 'invariant'],
  ['interpolation', 'smooth flat noperspective'],
  ['layout', 'layout'],
  ['auxiliary', 'centroid sample patch'],
  ['constant', 'const'],
  ['storage', 'in out inout attribute varying uniform buffer shared'],
  ['precision', 'lowp mediump highp'],
  ['memory', 'coherent volatile restrict readonly writeonly'],
  ['subroutine', 'subroutine'],
];

const RANKS = new Map(ORDER.flatMap(([, words], rank) => words.split(' ').map((word) => [word, rank] as const)));

export function isQualifier(token: Token): boolean {
  return token.kind === 'keyword' && RANKS.has(token.text);
}

export function parseQualifiers(parser: Parser): Qualifiers {
  const qualifiers = noQualifiers(parser.token.at);
  while (isQualifier(parser.token)) {
    const { text, at } = parser.advance();
    const slot = ORDER[RANKS.get(text)!][0];
    checkOrder(parser, qualifiers.words, text, at);
    checkLimit('listLength', qualifiers.words.push(text), at, 'the number of qualifiers');
    if (slot === 'layout') {
      parseLayout(parser, qualifiers.layout);
    } else if (slot === 'memory') {
      qualifiers.memory |= MEMORY[text as keyof typeof MEMORY];
    } else if (text === 'out' && qualifiers.storage === 'varying' && isOldOutput(parser.language)) {
      continue;
    } else if (qualifiers[slot]) {
      reject(at, `'${text}' repeats or contradicts an earlier qualifier`);
    } else if (slot === 'subroutine') {
      qualifiers.subroutine = parseSubroutineTypes(parser);
    } else if (slot === 'precise' || slot === 'invariant' || slot === 'constant') {
      parser.language.usesPrecise ||= slot === 'precise';
      qualifiers[slot] = true;
    } else {
      (qualifiers[slot] as string) = text;
    }
  }
  return qualifiers;
}

/** EXT_gpu_shader4 declares a fragment shader's outputs as `varying out`. */
const isOldOutput = (language: Language): boolean => language.stage === 'fragment' && language.has('shader4');

function checkOrder(parser: Parser, earlier: string[], word: string, at: number): void {
  if (earlier.length === 0 || parser.language.has('pack420OrEs31')) return;
  if (word === 'layout' && earlier.includes(word)) parser.language.require('pack420OrEs31', at, 'a second layout(...)');
  if (word === 'noperspective' && earlier.join() === 'centroid' && parser.language.has('shader4')) return;
  const rank = RANKS.get(word)!;
  // A layout may come first of all, and memory and subroutine qualifiers anywhere.
  const later = earlier.find((other) => other !== 'layout' && RANKS.get(other)! > rank && RANKS.get(other)! < 8);
  if (later) reject(at, `'${word}' must come before '${later}' in ${parser.language.name}`);
}

function parseSubroutineTypes(parser: Parser): string[] {
  const names: string[] = [];
  if (!parser.accept('(')) return names;
  do names.push(parser.identifier().text);
  while (parser.accept(','));
  parser.expect(')');
  checkLimit('listLength', names.length, parser.token.at, 'the number of subroutine types');
  return names;
}

function parseLayout(parser: Parser, layout: Layout): void {
  const { language } = parser;
  const seen = new Set<string>();
  parser.expect('(');
  do {
    if (!/^[A-Za-z_]/.test(parser.token.text)) parser.unexpected('a layout qualifier');
    const { text, at } = parser.advance();
    const name = language.es ? text : text.toLowerCase();
    const valued = (VALUED_LAYOUTS as readonly string[]).includes(name);
    // ARB_shader_atomic_counters lets a later `binding` or `offset` override an earlier one.
    const placesCounter = (name === 'binding' || name === 'offset') && language.has('atomicCounters');
    const mayRepeat =
      placesCounter || language.es || language.has('pack420') || !(valued || LAYOUT_GROUPS.primitive.test(name));
    if (seen.has(name) && !mayRepeat) language.require('enhancedLayouts', at, `repeating '${name}' in one layout`);
    seen.add(name);
    if (valued) {
      parser.expect('=');
      layout[name as ValuedLayout] = parseLayoutValue(parser, name);
    } else {
      setLayoutGroup(layout, name, at);
    }
  } while (parser.accept(','));
  parser.expect(')');
}

function setLayoutGroup(layout: Layout, name: string, at: number): void {
  const group = (Object.keys(LAYOUT_GROUPS) as LayoutGroup[]).find((key) => LAYOUT_GROUPS[key].test(name));
  if (!group) reject(at, `${quote(name)} is not a layout qualifier`);
  if (group === 'blend') return void (layout.blend = layout.blend ? `${layout.blend} ${name}` : name);
  const overrides = group === 'packing' || group === 'matrix';
  if (!overrides && (layout[group] ?? name) !== name) reject(at, `'${name}' contradicts '${layout[group]}'`);
  layout[group] = name;
}

function parseLayoutValue(parser: Parser, name: string): number {
  parser.enter();
  const expression = parser.outer.conditional(parser);
  parser.leave();
  const value = constantInteger(expression, `the value of '${name}'`);
  if (value < 0) reject(expression.at, `the value of '${name}' cannot be negative`);
  if (expression.kind !== 'literal') {
    parser.language.require('enhancedLayouts', expression.at, `an expression as the value of '${name}'`);
  }
  return value;
}
