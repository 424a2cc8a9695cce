// From a report to the shader line and the value that made a wrong pixel, as a new user would go.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { firefox, type Browser, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hasChromium, launchChromium } from '../support/chromium.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CLI = join(ROOT, 'dist/cjs/cli.js');
const FIREFOX = process.env.GLASSBOX_FIREFOX ?? '/usr/bin/firefox-esr';
/** Firefox's own protocol has none. */
const NO_EMULATION = { colorScheme: null, reducedMotion: null, forcedColors: null, contrast: null };
const needsPeers = process.env.GLASSBOX_REQUIRE_PEERS === '1';
const scratch = mkdtempSync(join(tmpdir(), 'glassbox-debugger-'));

const glassbox = (...parameters: string[]) =>
  execFileSync(process.execPath, [CLI, ...parameters], { cwd: scratch, stdio: 'pipe' });

beforeAll(() => {
  glassbox('run', join(ROOT, 'spec-tests/browser/wrong-sphere.mjs'), '--report', 'three.html');
  const source = readFileSync(join(ROOT, 'examples/glfw-window.c'), 'utf8');
  writeFileSync(join(scratch, 'dim.c'), source.replace('"brightness"), 1.0f', '"brightness"), 0.25f'));
  execFileSync('cc', ['-g', 'dim.c', '-o', 'dim', '-lglfw', '-lGL', '-lm'], { cwd: scratch });
  glassbox(
    'exec',
    '--fps',
    '60',
    '--frames',
    '3',
    '--report',
    'c.html',
    '--record',
    'c.glrec',
    '--png',
    'drawn.png',
    '--',
    './dim',
  );
  writeFileSync(join(scratch, 'many.js'), 'for (let call = 0; call < 5000; call++) gl.createBuffers(1);');
  glassbox('run', 'many.js', '--report', 'many.html');
}, 600_000);
afterAll(() => rmSync(scratch, { recursive: true }));

it('the recording of a native program replays to its last frame', () => {
  glassbox('replay', 'c.glrec', '--png', 'replayed.png');
  expect(readFileSync(join(scratch, 'replayed.png'))).toEqual(readFileSync(join(scratch, 'drawn.png')));
});

describe.each([
  ['Chromium', hasChromium(), launchChromium],
  [
    'Firefox',
    needsPeers || existsSync(FIREFOX),
    () => firefox.launch({ channel: 'moz-firefox', executablePath: FIREFOX }),
  ],
])('in %s', (name, isThere, launch) => {
  if (!isThere) return void it.skip('which is not installed');
  let browser: Browser;
  beforeAll(async () => void (browser = await launch()), 300_000);
  afterAll(() => browser?.close());

  async function open(file: string): Promise<Page> {
    const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, ...NO_EMULATION });
    const problems: string[] = [];
    page.setDefaultTimeout(100_000);
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('request', (request) => /^(http|ws)/.test(request.url()) && problems.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(pathToFileURL(join(scratch, file)).href);
    return page;
  }

  async function clickPicture(page: Page, across: number, down: number): Promise<void> {
    const canvas = page.getByRole('img', { name: /Click a pixel/ });
    await canvas.waitFor();
    const { width, height } = (await canvas.boundingBox())!;
    await canvas.click({ position: { x: width * across, y: height * down } });
    await page.locator('.operand.result').waitFor();
  }

  const follow = (page: Page, operand: string) => page.getByTitle(`Go to where ${operand} got this value`).click();
  const line = (page: Page) => page.locator('.source [aria-current]').innerText();
  const card = (page: Page) => page.locator('.step-card').innerText();
  const shoot = (page: Page, title: string) =>
    page.screenshot({ path: join(ROOT, `out/screenshots/${title}-${name.toLowerCase()}.png`) });

  it('a green sphere in a three.js scene leads to the swizzle that made it', async () => {
    const page = await open('three.html');
    await clickPicture(page, 0.23, 0.42);
    expect(await page.locator('.event .outcome').allInnerTexts()).toEqual(
      expect.arrayContaining(['cleared', 'written', 'culled']),
    );
    for (const operand of ['pc_fragColor', 'outgoingLight']) await follow(page, operand);
    expect(await line(page)).toContain('outgoingLight = outgoingLight.grb * gain;');
    expect(await card(page)).toMatch(/gain\s+1.25\s+uniform/);
    await shoot(page, 'debugger');
    await page.keyboard.press('Home');
    expect(await page.locator('.tally').innerText()).toMatch(/^1 of \d{3}/);
    await page.getByRole('tab', { name: /Uniforms/ }).click();
    await page.getByLabel('Find a uniform').fill('modelView');
    expect(await page.locator('.pane:visible .matrix span').count()).toBe(16);
  });

  it('a dim triangle of a C program leads to its uniform, and a vertex to its position', async () => {
    const page = await open('c.html');
    await clickPicture(page, 0.5, 0.55);
    await follow(page, 'lit');
    expect(await line(page)).toContain('vec3 lit = tint * brightness;');
    expect(await card(page)).toMatch(/tint.*\s+.*\s+input\s+brightness\s+0.25\s+uniform/);
    expect(await page.getByRole('group', { name: 'Script' }).locator('[aria-current]').innerText()).toContain(
      'glDrawArrays',
    );
    await shoot(page, 'debugger-c');
    await page.getByRole('tab', { name: 'Vertices' }).click();
    await page.getByTitle('Step through the vertex shader').last().click();
    await page.getByText('for vertex 2').waitFor();
    expect(await card(page)).toMatch(/gl_Position[^]*position\s+.*\(0, 0.7\)/);
  });

  it('a report of 5,000 calls keeps few elements, wherever one steps', async () => {
    const page = await open('many.html');
    for (const key of ['Home', 'End', 'ArrowLeft']) await page.keyboard.press(key);
    expect(await page.locator('.changes').innerText()).toBe('buffer 4999 is created');
    expect(await page.locator('*').count()).toBeLessThan(2000);
    await shoot(page, 'many');
  });
});
