import { describe, expect, test } from 'vitest';
import { compile, expectToPass, useXvfb } from './support.js';

describe('EGL with no display', () => {
  const program = compile('egl-offscreen.c');

  test.each([
    'platforms',
    'sorting',
    'every_config',
    'pbuffers',
    'contexts',
    'deferred_destruction',
    'threads',
    'fences',
    'reusable_syncs',
    'default_api',
  ])('%s', (name) => {
    expectToPass(program, { args: [name], memcheck: true });
  });

  test('says why it refuses what is not supported', () => {
    const { stderr } = expectToPass(program, { args: ['refusals'], memcheck: true });
    expect(stderr).toContain('asked for OpenGL ES 1, which is not supported');
    expect(stderr).toContain('desktop OpenGL by eglBindAPI');
  });
});

describe('OpenGL ES', () => {
  const program = compile('es.c', ['-lEGL', '-lGLESv2']);

  test.each(['client_arrays', 'images'])('%s', (name) => {
    expectToPass(program, { args: [name], memcheck: true });
  });
});

describe('EGL on X11', () => {
  const program = compile('egl-window.c', ['-lEGL', '-lOpenGL', '-lX11']);
  const env = useXvfb();

  test.each(['swapping', 'single_buffer', 'srgb', 'pixmaps', 'destroyed_window'])('%s', (name) => {
    expectToPass(program, { args: [name], env, memcheck: true });
  });
});
