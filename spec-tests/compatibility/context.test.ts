import { expect, it } from 'vitest';
import { openOld } from '../support/compatibility.js';
import { expectRule } from '../support/gl.js';

it('says which profile it is from 3.2 on', () => {
  expect(openOld().getString(0x1f02)).toMatch(/^4\.5 \(Compatibility Profile\)/);
  expect(openOld({ version: '2.1' }).getString(0x1f02)).toMatch(/^2\.1 [^(]/);
});

it('lists its extensions in one string', () => {
  const gl = openOld();
  expect(gl.getString(gl.EXTENSIONS).split(' ')).toContain('GL_ARB_compatibility');
});

it('refuses out loud what it lacks', () => {
  const gl = openOld();
  expectRule(gl, 'compatibility/not-supported', gl.INVALID_OPERATION, () => gl.genProgramsARB(1));
});
