// The commands that only the compatibility profile has. As in commands/index.ts, a body takes the context and then the
// checked arguments. Most come in families, such as vertex2s to vertex4dv, so each subject gives a table of them.
import { ALL_COMMAND_NAMES } from '../../generated/compatibility/commands.js';
import type { Context } from '../model/context.js';
import { fail } from '../model/rule.js';
import { compatibilityRules } from './rules.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the generated entry points are what check the arguments.
export type Body = (context: Context, ...given: any[]) => any;
export type Bodies = Readonly<Record<string, Body>>;

const SUBJECTS: readonly Bodies[] = [];

export const BODIES_BY_NAME: Bodies = Object.assign({}, ...SUBJECTS);

const notSupported: Body = () => fail(compatibilityRules.notSupported, { feature: 'this command' });

/** By the command's number. */
export const BODIES: readonly Body[] = ALL_COMMAND_NAMES.map((name) => BODIES_BY_NAME[name] ?? notSupported);
