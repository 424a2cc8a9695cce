import { CONTEXT } from '../../engine/commands/contexts/open-context.js';
import type { Context } from '../../engine/model/context.js';
import { fail } from '../../engine/model/rule.js';
import { commonRules } from '../../engine/model/rules/common.js';
import { REMOVED_COMMAND_ID } from '../../generated/command-versions.js';
import * as GL from '../../generated/constants.js';
import { REMOVED_COMMANDS } from '../../generated/versions.js';
import { adviceFor } from './removed-commands.js';

type Constants = { readonly [Name in keyof typeof GL]: number };
type RemovedCommands = { [Name in (typeof REMOVED_COMMANDS)[number]]: (...parameters: unknown[]) => void };

/** V8 turns an object with over about a thousand properties into a hash table, which it cannot fold into constants. */
const PROPERTIES_PER_PROTOTYPE = 900;

/** The entry point of each command that a core context lacks. */
export function refuseRemoved(context: Context, name: string, given: unknown[]): void {
  context.capture?.begin(name, given);
  try {
    context.enter(name, REMOVED_COMMAND_ID);
    fail(commonRules.removedCommand, { advice: adviceFor(name) });
  } catch (error) {
    context.recover(error);
  } finally {
    context.leave();
  }
}

function buildPrototype(): object {
  // An object with no prototype starts as a hash table, which is far quicker to fill. V8 converts it on first use.
  const layers: Record<string, unknown>[] = [];
  let count = 0;
  const add = (name: string, value: unknown): void => {
    if (count++ % PROPERTIES_PER_PROTOTYPE === 0) layers.push(Object.create(null));
    layers[layers.length - 1][name] = value;
  };
  for (const name of REMOVED_COMMANDS) {
    add(name, function (this: FrontDoor, ...given: unknown[]): void {
      refuseRemoved(this[CONTEXT], name, given);
    });
  }
  for (const name in GL) add(name, (GL as Record<string, number>)[name]);
  return layers.reduce<object>((inherited, layer) => Object.setPrototypeOf(layer, inherited), Object.prototype);
}

function Inherited(): void {}
Inherited.prototype = buildPrototype();

/** What a desktop context has besides its commands: the constants, and the commands that the core profile removed. */
export class FrontDoor extends (Inherited as unknown as new () => Constants & RemovedCommands) {
  /** @internal */
  declare readonly [CONTEXT]: Context;

  /** @internal */
  constructor(context: Context) {
    super();
    Object.defineProperty(this, CONTEXT, { value: context });
    context.entryPoints = this;
  }
}
