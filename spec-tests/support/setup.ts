// Runs before every test file: audits the draw cache, and notes which rules and commands each test reaches.
import { afterEach, beforeEach } from 'vitest';
import { drawAuditor } from '../../src/engine/commands/draw/validation.js';
import { Context } from '../../src/engine/model/context.js';
import { globalObservers } from '../../src/engine/model/errors.js';
import { auditDrawCache } from './draw-audit.js';
import { reach } from './reach.js';

if (drawAuditor.check === null) {
  drawAuditor.check = auditDrawCache;
  globalObservers.add(({ rule, message }) => (reach.rules[rule.id] ??= message));
  const { recover, leave } = Context.prototype;
  let failed = false;
  Context.prototype.recover = function (thrown) {
    failed = true;
    recover.call(this, thrown);
  };
  Context.prototype.leave = function (result) {
    if (!failed && this.profile.api === 'OpenGL') reach.commands.add(this.command);
    if (!failed && this.profile.api === 'OpenGL ES') reach.commands.add(`ES ${this.command}`);
    failed = false;
    leave.call(this, result);
  };
}

beforeEach(() => {
  reach.rules = {};
  reach.commands.clear();
});

afterEach(({ task }) => {
  Object.assign(task.meta, { rules: reach.rules, commands: [...reach.commands] });
});
