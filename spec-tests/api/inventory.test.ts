import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readRegistry } from '../../scripts/registry/read.js';
import '../../src/doors/native/egl-images.js';
import '../../src/doors/webgl/rules.js';
import * as bodies from '../../src/engine/commands/index.js';
import { BODIES } from '../../src/engine/compatibility/bodies.js';
import '../../src/engine/es/rules.js';
import { allRules } from '../../src/engine/model/rule.js';
import { enumName } from '../../src/engine/registry/enum-names.js';
import { NEEDS_NV } from '../../src/engine/registry/selector-free.js';
import { COMPATIBILITY_SIGNATURES } from '../../src/generated/compatibility/signatures.js';
import { ES_COMMAND_VERSIONS } from '../../src/generated/es/tables.js';
import { SIGNATURES } from '../../src/generated/signatures.js';
import type { Inventory } from '../support/coverage-reporter.js';
import { openGl } from '../support/gl.js';

const GL_XML = '/usr/share/khronos-api/gl.xml';
const EXTENSION_COMMAND = /(ARB|EXT|KHR|OES|IndirectCount|^polygonOffsetClamp|^specializeShader)$/;
const commands = Object.keys(SIGNATURES);
const oldCommands = Object.keys(COMPATIBILITY_SIGNATURES);

it('has a body for each of the 653 commands of 4.5 core, and for those of its extensions', ({ task }) => {
  const gl: any = openGl();
  expect(commands.filter((name) => !EXTENSION_COMMAND.test(name))).toHaveLength(653);
  const unsuffixed = commands.map((name) => name.replace(/(ARB|EXT|KHR)$/, ''));
  expect(unsuffixed.filter((name) => typeof (bodies as any)[name] !== 'function')).toEqual([]);
  expect(commands.filter((name) => gl[name]?.length !== SIGNATURES[name].length - 2)).toEqual([]);
  const inEs = unsuffixed.filter((_, id) => ES_COMMAND_VERSIONS[id] <= 32).map((name) => `ES ${name}`);
  const usable = oldCommands.filter((name) => !NEEDS_NV.test(name));
  const inventory: Inventory = {
    // With no compressed 1D formats (§8.7), and no shader binary format in ES, those commands have no way to succeed.
    commands: [...new Set([...unsuffixed, ...usable.map((name) => name.replace(/(ARB|EXT)$/, '')), ...inEs])].filter(
      (name) => !/^ES shaderBinary$|^compressed.*1D$|^\w+OES$/.test(name),
    ),
    rules: allRules.map(({ id, error, citation, messageId }) => ({
      id,
      citation,
      messageId,
      outcome: error ? enumName(error) : 'warning',
    })),
  };
  Object.assign(task.meta, { inventory });
});

it('has a body for each command of the compatibility profile', () => {
  expect(oldCommands.length).toBeGreaterThan(400);
  expect(oldCommands.filter((_, index) => !BODIES[commands.length + index])).toEqual([]);
});

it.skipIf(!existsSync(GL_XML) && process.env.GLASSBOX_REQUIRE_PEERS !== '1')(
  'has each of the 358 commands of ES 3.2 under its own name',
  () => {
    const gl: any = openGl({ profile: 'es' });
    const features = readFileSync(GL_XML, 'utf8').match(/<feature api="gles2".*?<\/feature>/gs)!;
    const names = features
      .join()
      .match(/(?<=<command name="gl)\w+/g)!
      .map((name) => name[0].toLowerCase() + name.slice(1));
    for (const name of names)
      expect(ES_COMMAND_VERSIONS[commands.indexOf(gl[name].name)], name).toBeLessThanOrEqual(32);
    expect(names.length).toBe(358);
  },
);

it('gives every rule an id and a message id of its own', () => {
  expect(new Set(allRules.map((rule) => rule.id)).size).toBe(allRules.length);
  expect(new Set(allRules.map((rule) => rule.messageId)).size).toBe(allRules.length);
});

it.skipIf(!existsSync(GL_XML) && process.env.GLASSBOX_REQUIRE_PEERS !== '1')('matches gl.xml', () => {
  const gl: any = openGl();
  const registry = readRegistry(GL_XML);
  expect(commands).toEqual(registry.commands.map(({ name }) => name));
  expect(registry.removedCommands.filter((name) => typeof gl[name] !== 'function')).toEqual([]);
  expect(registry.constants.filter(({ name, value }) => gl[name] !== Number(value))).toEqual([]);
});

it('keeps the model of the property tests independent of the product', () => {
  for (const file of ['world', 'names', 'buffers', 'images', 'programs', 'queries', 'index']) {
    const source = readFileSync(new URL(`../object-model/oracle/${file}.ts`, import.meta.url), 'utf8');
    expect(source).not.toMatch(/from '(?!\.\/\w+\.js')/);
  }
});
