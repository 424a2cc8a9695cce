// From a report to the shader line and the value that made a wrong pixel, as a new user would go.
// Puppeteer drives these, since Playwright cannot drive Debian's Firefox.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launch, type Browser, type Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { CHROMIUM_FLAGS, findChromium } from '../support/chromium.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CLI = join(ROOT, 'dist/cjs/cli.js');
const FIREFOX = process.env.GLASSBOX_FIREFOX ?? '/usr/bin/firefox-esr';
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
  ['Chromium', { browser: 'chrome', executablePath: findChromium(), args: [...CHROMIUM_FLAGS, '--no-sandbox'] }],
  ['Firefox', { browser: 'firefox', executablePath: FIREFOX }],
] as const)('in %s', (name, options) => {
  if (!needsPeers && !existsSync(options.executablePath ?? '')) return void it.skip('which is not installed');
  let browser: Browser;
  beforeAll(async () => {
    browser = await launch({ ...options, timeout: 200_000, defaultViewport: { width: 1440, height: 810 } });
  }, 300_000);
  afterAll(() => browser?.close());

  async function open(file: string): Promise<Page> {
    const page = await browser.newPage();
    const problems: unknown[] = [];
    page.setDefaultTimeout(100_000);
    page.on('pageerror', (error) => problems.push(error));
    page.on('request', (request) => /^(http|ws)/.test(request.url()) && problems.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(pathToFileURL(join(scratch, file)).href);
    return page;
  }

  async function clickPicture(page: Page, across: number, down: number): Promise<void> {
    const canvas = (await page.waitForSelector('.holder canvas', { visible: true }))!;
    const { x, y, width, height } = (await canvas.boundingBox())!;
    await page.mouse.click(Math.round(x + width * across), Math.round(y + height * down));
    await page.waitForSelector('.operand.result');
  }

  const click = (page: Page, selector: string) => page.locator(selector).click();
  const follow = (page: Page, operand: string) => click(page, `[title="Go to where ${operand} got this value"]`);
  const texts = (page: Page, selector: string) =>
    page.$$eval(selector, (all) => all.map((each) => (each as HTMLElement).innerText));
  const text = async (page: Page, selector: string) => (await texts(page, selector)).join('\n');

  async function shoot(page: Page, title: string): Promise<void> {
    mkdirSync(join(ROOT, 'out/screenshots'), { recursive: true });
    await page.screenshot({ path: `${ROOT}out/screenshots/${title}-${name.toLowerCase()}.png` });
  }

  it('a green sphere in a three.js scene leads to the swizzle that made it', async () => {
    const page = await open('three.html');
    await clickPicture(page, 0.23, 0.42);
    expect(await texts(page, '.event .outcome')).toEqual(['cleared', 'written', 'written', 'culled']);
    for (const operand of ['pc_fragColor', 'outgoingLight']) await follow(page, operand);
    expect(await text(page, '.source [aria-current]')).toContain('outgoingLight = outgoingLight.grb * gain;');
    expect(await text(page, '.step-card')).toMatch(/gain\s+1.25\s+uniform/);
    await shoot(page, 'debugger');
    await page.keyboard.press('Home');
    expect(await text(page, '.tally')).toMatch(/^1 of \d{3}/);
    await click(page, '.draw-inspector [role=tab]:nth-child(2)');
    await page.type('[aria-label="Find a uniform"]', 'modelView');
    expect(await texts(page, '.pane .matrix span')).toHaveLength(16);
  });

  it('a dim triangle of a C program leads to its uniform, and a vertex to its position', async () => {
    const page = await open('c.html');
    await clickPicture(page, 0.5, 0.55);
    await follow(page, 'lit');
    expect(await text(page, '.source [aria-current]')).toContain('vec3 lit = tint * brightness;');
    expect(await text(page, '.step-card')).toMatch(/tint\s+.*\s+input\s+brightness\s+0.25\s+uniform/);
    expect(await text(page, '[aria-label=Script] [aria-current]')).toContain('glDrawArrays');
    await shoot(page, 'debugger-c');
    await click(page, '.draw-inspector [role=tab]:nth-child(4)');
    await click(page, '.vertices tr:nth-child(3) button');
    await page.waitForSelector('::-p-text(for vertex 2)');
    expect(await text(page, '.step-card')).toMatch(/gl_Position[^]*position\s+.*\(0, 0.7\)/);
  });

  it('a report of 5,000 calls keeps few elements, wherever one steps', async () => {
    const page = await open('many.html');
    for (const key of ['Home', 'End', 'ArrowLeft'] as const) await page.keyboard.press(key);
    expect(await text(page, '.changes')).toBe('buffer 4999 is created');
    expect(await page.evaluate(() => document.querySelectorAll('*').length)).toBeLessThan(2000);
    await shoot(page, 'many');
  });
});
