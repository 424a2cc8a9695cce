import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MACHINE, MachineBuilder } from '../../src/engine/codegen/machine.js';
import { emitModule } from '../../src/engine/codegen/wasm/emit.js';
import { bitsToFloat, floatToBits } from '../../src/engine/ir/bits.js';
import { Builder } from '../../src/engine/ir/builder.js';
import { copyInto } from '../../src/engine/ir/copy.js';
import { removeDeadCode } from '../../src/engine/ir/dead-code.js';
import { ARITHMETIC } from '../../src/engine/ir/operations.js';
import { printBody } from '../../src/engine/ir/print.js';
import { ShaderBuilder } from '../../src/engine/ir/shader-builder.js';
import { validateBody } from '../../src/engine/ir/validate.js';
import { forAll, randomFrom, seeds } from '../pixels/support.js';

const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
const words = new Int32Array(memory.buffer);
const host = { constant: () => 0 };

function compile(builder) {
  builder.emit(MACHINE.return, 'lane', [builder.word(0)]);
  const { bytes } = emitModule(builder, { parameters: ['word'], results: ['word'] });
  validateBody(builder.root);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports.run;
}

const UNARY = /^(sqrt|floor|ceil|trunc|roundEven|fneg|fabs|iabs|not|.*To.*)$/;
const GIVES_FLOAT = /^(f(add|sub|mul|div|min|max)|sqrt|floor|ceil|trunc|roundEven)$/;
const SPECIAL = [0, -0, 0.5, -0.5, 1.5, 2.5, 1, -1, Infinity, -Infinity, NaN, 2 ** 31, -(2 ** 31), 2 ** 32, 1e-40];
const anyBits = fc.oneof(fc.integer(), fc.integer({ min: -40, max: 40 }), fc.constantFrom(...SPECIAL.map(floatToBits)));

// Divisions become double arithmetic before they reach the emitter, and the tests of the built-ins cover them.
test.each(Object.keys(ARITHMETIC).filter((name) => !/^.div$/.test(name) || name === 'fdiv'))(
  '%s folds to what it runs to',
  (name) => {
    const arity = name === 'select' ? 3 : UNARY.test(name) ? 1 : 2;
    const builder = new MachineBuilder(host);
    const base = builder.parameter(0, 'word');
    const args = Array.from({ length: arity }, (_, index) => builder.load('v128.load', base, index * 16));
    builder.store(base, 48, builder.arithmetic(name, args));
    const run = compile(builder);
    const plain = (bits) => (GIVES_FLOAT.test(name) ? bitsToFloat(bits) : bits);
    forAll(150, fc.tuple(anyBits, anyBits, anyBits), (inputs) => {
      inputs.forEach((bits, index) => words.fill(bits, index * 4, index * 4 + 4));
      run(0);
      expect(plain(words[13])).toBe(plain(ARITHMETIC[name].fold(...inputs)));
    });
  },
);

/** A random program over three variables, as data that can be both built and interpreted. */
function randomProgram(random, depth, labels) {
  const below = (count) => Math.floor(random() * count);
  return Array.from({ length: 1 + below(3) }, () => {
    const [kind, a, b] = [below(depth > 0 ? 7 : 3), below(3), below(3)];
    const inner = (more) => randomProgram(random, depth - 1, labels + more);
    // Variable 2 starts out the same in every lane, so some branches are uniform and some are not.
    if (kind === 2 && labels > 0) return { kind: 'exit', a, bit: 1 << below(3), label: below(labels) };
    if (kind <= 2) return { kind: 'set', a, b: random() < 0.6 ? a : b, constant: below(100) };
    if (kind <= 4) return { kind: 'if', a, bit: 1 << below(3), then: inner(0), otherwise: kind === 4 ? inner(0) : [] };
    return kind === 5 ? { kind: 'block', body: inner(1) } : { kind: 'loop', trips: 1 + below(4), body: inner(1) };
  });
}

/** Returns the number of the label exited to, if any. */
function interpret(program, variables, labels) {
  for (const step of program) {
    let exited;
    if (step.kind === 'set') variables[step.a] = (Math.imul(variables[step.b], 5) + step.constant) | 0;
    else if (step.kind === 'exit') exited = variables[step.a] & step.bit ? step.label : undefined;
    else if (step.kind === 'if')
      exited = interpret(variables[step.a] & step.bit ? step.then : step.otherwise, variables, labels);
    else {
      for (let trip = 0; trip < (step.trips ?? 1) && exited === undefined; trip++)
        exited = interpret(step.body, variables, labels + 1);
      if (exited === labels) exited = undefined;
    }
    if (exited !== undefined) return exited;
  }
}

function build(b, program, variables, labels) {
  for (const step of program) {
    const isSet = () => b.ine(b.and(b.get(variables[step.a]), step.bit), 0);
    const inner = (body, label) => build(b, body, variables, label ? [...labels, label] : labels);
    if (step.kind === 'set') b.set(variables[step.a], b.iadd(b.imul(b.get(variables[step.b]), 5), step.constant));
    else if (step.kind === 'exit') b.exitIf(isSet(), labels[step.label]);
    else if (step.kind === 'if')
      b.if(
        isSet(),
        () => inner(step.then),
        () => inner(step.otherwise),
      );
    else if (step.kind === 'block') b.block((end) => inner(step.body, end));
    else {
      const trip = b.variable(b.int(0));
      b.loop((end) => {
        b.exitIf(b.sle(step.trips, b.get(trip)), end);
        inner(step.body, end);
        b.set(trip, b.iadd(b.get(trip), 1));
      });
    }
  }
}

test.each([1, 2])('random control flow on %i sets of lanes computes what each lane would alone', (sets) => {
  forAll(300, fc.tuple(seeds, fc.boolean()), ([seed, isCopied]) => {
    const random = randomFrom(seed);
    const program = randomProgram(random, 4, 0);
    const b = new MachineBuilder(host);
    b.sets = sets;
    const base =
      sets > 1 ? b.iadd(b.parameter(0, 'word'), b.imul(b.emit(MACHINE.set, 'word', []), 128)) : b.parameter(0, 'word');
    const inputs = [
      b.load('v128.load', base, 0),
      b.load('v128.load', base, 16),
      b.broadcast(b.parameter(0, 'word'), 32),
    ];
    const write = (index, value) => b.store(base, 48 + index * 16, value);
    if (isCopied) {
      const shader = new ShaderBuilder();
      const variables = inputs.map((_, slot) => shader.variable(shader.input(slot)));
      build(shader, program, variables, []);
      variables.forEach((variable, slot) => shader.output(slot, shader.get(variable)));
      validateBody(shader.root);
      removeDeadCode(shader.root);
      const operation = ({ operation: { name }, immediate }, args) =>
        name === 'input' ? inputs[immediate] : name === 'output' ? (write(immediate, args[0]) ?? null) : undefined;
      copyInto(b, shader.root, { operation, iteration() {} });
    } else {
      const variables = inputs.map((input) => b.variable(input));
      build(b, program, variables, []);
      variables.forEach((variable, index) => write(index, b.get(variable)));
    }
    for (let index = 0; index < 64; index++) words[index] = random() * 1000;
    const before = words.slice(0, 64);
    compile(b)(0);
    for (let lane = 0; lane < 4 * sets; lane++) {
      const first = (lane >> 2) * 32 + (lane & 3);
      const expected = [before[first], before[first + 4], before[8]];
      interpret(program, expected, 0);
      expect([12, 16, 20].map((offset) => words[first + offset])).toEqual(expected);
    }
  });
});

test('the validator refuses a value used outside its branch, and shows the code', () => {
  const b = new ShaderBuilder();
  let leaked;
  b.if(b.input(0), () => (leaked = b.fadd(b.input(1), 2)));
  b.output(3, leaked);
  expect(printBody(b.root)).toBe('%0 = input\nif %0\n  %1 = input #1\n  %2 = fadd %1, 2f\n%3 = output #3 %2');
  expect(() => validateBody(b.root)).toThrow(/a fadd is used out of its scope.\n%0 = input/);
  expect(() => validateBody(new Builder().root)).not.toThrow();
});
