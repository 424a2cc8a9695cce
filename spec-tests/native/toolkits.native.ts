import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, expectToPass, scratch, useXvfb, type RunOptions } from './support.js';

const glad = join(scratch, 'glad');
const generate = ['--api=gl:core=4.5', '--extensions=', '--reproducible', '--quiet'];
execFileSync('/usr/bin/python3', ['-m', 'glad', ...generate, `--out-path=${glad}`, 'c', '--loader']);

const LOADERS = {
  'no loader': ['-lGL'],
  GLEW: ['-DWITH_GLEW', '-lGLEW', '-lGL'],
  epoxy: ['-DWITH_EPOXY', '-lepoxy'],
  GLAD: ['-DWITH_GLAD', `-I${glad}/include`, `${glad}/src/gl.c`, '-ldl'],
};

function expectToDraw(program: string, options: RunOptions) {
  const { stdout, stderr } = expectToPass(program, options);
  expect(stdout).toContain('glassbox');
  expect(stderr).not.toContain('GLFW error');
}

const display = useXvfb('-extension', 'GLX');

describe.each(Object.entries(LOADERS))('%s', (_, flags) => {
  const glfw = compile('toolkit.c', [...flags, '-lglfw']);
  const sdl = compile('toolkit.c', ['-DWITH_SDL', ...flags, '-lSDL2']);

  test('GLFW with GLX', () => expectToDraw(glfw, { env: display }));
  test('GLFW with EGL', () => expectToDraw(glfw, { env: display, args: ['egl'] }));
  test('GLFW with OSMesa', () => expectToDraw(glfw, { env: display, args: ['osmesa'] }));
  test('SDL with GLX', () => expectToDraw(sdl, { env: { ...display, SDL_VIDEODRIVER: 'x11' } }));
  test('SDL with EGL', () =>
    expectToDraw(sdl, { env: { ...display, SDL_VIDEODRIVER: 'x11', SDL_VIDEO_X11_FORCE_EGL: '1' } }));
  test('SDL off screen', () => expectToDraw(sdl, { env: { SDL_VIDEODRIVER: 'offscreen' } }));
});

describe('a headless context answers questions to GLX', () => {
  const flags = ['-DWITH_GLX_QUESTIONS', '-lGL'];

  test('in GLFW', () => expectToDraw(compile('toolkit.c', [...flags, '-lglfw']), { env: display, args: ['osmesa'] }));
  test('in SDL', () =>
    expectToDraw(compile('toolkit.c', [...flags, '-DWITH_SDL', '-lSDL2']), { env: { SDL_VIDEODRIVER: 'offscreen' } }));
});
