// The playground and the report, used in Chromium as a learner would. Screenshots go to out/screenshots.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { toFragment } from '../../src/tools/playground/share.js';
import { hasChromium, launchChromium } from '../support/chromium.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const HOSTILE = '</script><img src=x onerror=document.title=1>';
const LABELLED = `GLuint t; glCreateTextures(GL_TEXTURE_2D, 1, &t); glObjectLabel(GL_TEXTURE, t, -1, "${HOSTILE}");
const char *text = "${HOSTILE}"; glShaderSource(glCreateShader(GL_VERTEX_SHADER), 1, &text, NULL);
glBindTexture(GL_TEXTURE_3D, t);`;

const ORPHAN = `GLuint texture, framebuffer;
glGenTextures(1, &texture);
glBindTexture(GL_TEXTURE_2D, texture);
glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 256, 256);

glGenFramebuffers(1, &framebuffer);
glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
glFramebufferTexture2D(GL_FRAMEBUFFER,
    GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
glClearColor(1.0f, 0.5f, 0.2f, 1.0f);
glClear(GL_COLOR_BUFFER_BIT);
glBindFramebuffer(GL_FRAMEBUFFER, 0);

// The framebuffer is not bound, so it keeps the texture.
glDeleteTextures(1, &texture);

glDeleteFramebuffers(1, &framebuffer);
`;

const THIRTY = `GLuint textures[9], buffers[9], arrays[3], framebuffers[3], renderbuffers[3], samplers[3];
glCreateTextures(GL_TEXTURE_2D, 9, textures);
glCreateBuffers(9, buffers);
glCreateVertexArrays(3, arrays);
glCreateFramebuffers(3, framebuffers);
glCreateRenderbuffers(3, renderbuffers);
glCreateSamplers(3, samplers);
for (int i = 0; i < 9; i++) {
  float color[] = { i / 8.0f, 0.6f, 1 - i / 8.0f, 1 };
  glTextureStorage2D(textures[i], 1, GL_RGBA8, 64, 64);
  glClearTexImage(textures[i], 0, GL_RGBA, GL_FLOAT, color);
  glNamedBufferData(buffers[i], 256 << i, NULL, GL_STATIC_DRAW);
}
for (int i = 0; i < 3; i++) {
  glVertexArrayVertexBuffer(arrays[i], 0, buffers[i], 0, 12);
  glVertexArrayElementBuffer(arrays[i], buffers[3 + i]);
  glNamedFramebufferTexture(framebuffers[i], GL_COLOR_ATTACHMENT0, textures[i], 0);
  glNamedFramebufferRenderbuffer(framebuffers[i], GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, renderbuffers[i]);
  glBindTextureUnit(i, textures[3 + i]);
}
glBindVertexArray(arrays[0]);
glBindSampler(0, samplers[0]);
glGenTextures(1, &textures[8]);
glDeleteTextures(1, &textures[1]);`;

/** All of them hang from the context, which would make one very tall column. */
const THIRTY_BOUND = `GLuint textures[16], buffers[13], array;
glCreateTextures(GL_TEXTURE_2D, 16, textures);
glBindTextures(0, 16, textures);
glCreateBuffers(13, buffers);
glCreateVertexArrays(1, &array);
glBindVertexArray(array);
for (int i = 0; i < 8; i++) glBindVertexBuffer(i, buffers[i], 0, 16);
glBindBuffersBase(GL_UNIFORM_BUFFER, 0, 5, buffers + 8);`;

/** A program's usual shape: one large connected part, and several small ones. */
const THIRTY_IN_USE = `GLuint arrays[3], buffers[8], textures[5], framebuffers[2], renderbuffers[2], program;
const char *source = "#version 330\\nvoid main() {}";
glGenVertexArrays(3, arrays);
glCreateBuffers(8, buffers);
for (int i = 0; i < 3; i++) {
  program = glCreateProgram();
  for (int j = 0; j < 2; j++) {
    GLuint shader = glCreateShader(j ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  glBindVertexArray(arrays[i]);
  glBindBuffer(GL_ARRAY_BUFFER, buffers[i]);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[3 + i]);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, 0);
}
glUseProgram(program);
glCreateTextures(GL_TEXTURE_2D, 5, textures);
glBindTextures(0, 5, textures);
glBindBuffersBase(GL_UNIFORM_BUFFER, 0, 2, buffers + 6);
glCreateFramebuffers(2, framebuffers);
glCreateRenderbuffers(2, renderbuffers);
for (int i = 0; i < 2; i++) {
  glNamedFramebufferTexture(framebuffers[i], GL_COLOR_ATTACHMENT0, textures[3 + i], 0);
  glNamedFramebufferRenderbuffer(framebuffers[i], GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, renderbuffers[i]);
}`;

describe.skipIf(!hasChromium())('in Chromium', () => {
  let scratch: string;
  let cli: string;
  let server: ChildProcess;
  let browser: Browser;
  let url: string;

  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'glassbox browser '));
    cli = join(scratch, 'dist/cjs/cli.js');
    cpSync(join(ROOT, 'dist'), join(scratch, 'dist'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(scratch, 'node_modules'), 'junction');
    server = spawn(process.execPath, [cli, 'playground', '--port', '0']);
    [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String((await once(server.stdout!, 'data'))[0]))!;
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    server?.kill();
    rmSync(scratch, { recursive: true });
  });

  async function open(address = url, colorScheme: 'light' | 'dark' = 'light', beside?: Page): Promise<Page> {
    const profile =
      beside?.context() ?? (await browser.newContext({ viewport: { width: 1366, height: 768 }, colorScheme }));
    const page = await profile.newPage();
    const problems: string[] = [];
    page.setDefaultTimeout(30_000);
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    onTestFinished(async () => {
      await profile.close();
      // One test has its script refused a request, which the browser logs.
      expect(problems.filter((problem) => !/connect-src|Fetch API cannot load/.test(problem))).toEqual([]);
    });
    await page.goto(address);
    return page;
  }

  async function paste(page: Page, source: string): Promise<void> {
    const editor = page.getByRole('textbox', { name: 'Script' });
    await editor.click();
    await page.keyboard.press('ControlOrMeta+A');
    await editor.evaluate((target, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      target.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }, source);
  }

  async function press(page: Page, name: string): Promise<void> {
    await page.getByRole('button', { name, exact: true }).click();
    await page.getByText('Running…').waitFor({ state: 'hidden' });
  }

  const text = (page: Page, selector: string) => page.locator(selector).innerText();
  const shoot = (page: Page, name: string) => page.screenshot({ path: join(ROOT, `out/screenshots/${name}.png`) });

  it('a learner pastes C, steps to the orphan, sees its holder, and sees it freed', async () => {
    const page = await open();
    await shoot(page, 'first-visit');
    await paste(page, ORPHAN);
    await press(page, 'Step through');
    expect(await text(page, '.card.reserved')).toMatch(/texture 1\s+name only/);
    for (let step = 0; step < 9; step++) await page.keyboard.press('ArrowRight');
    expect(await text(page, '.current-line')).toBe('glDeleteTextures(1, &texture);');
    expect(await text(page, '.card.deleted.changed')).toMatch(/texture 1\s+deleted, still held/);
    expect(await text(page, '.details')).toMatch(/COLOR_ATTACHMENT0 of framebuffer 1.*deleteFramebuffers/);
    expect(await page.locator('g.keeping').count()).toBe(1);
    const texel = await page
      .locator('figure.texture canvas')
      .evaluate((canvas: HTMLCanvasElement) => [...canvas.getContext('2d')!.getImageData(0, 0, 1, 1).data]);
    expect(texel).toEqual([255, 128, 51, 255]);
    await shoot(page, 'playground');
    await press(page, 'Next ›');
    expect(await text(page, '.changes')).toBe('texture 1 is freed · framebuffer 1 is freed');
    expect(await page.locator('.card.deleted, figure.texture').count()).toBe(0);
    await shoot(page, 'freed');
    await press(page, '‹ Back');
    expect(await page.locator('.card.deleted').count()).toBe(1);
  });

  it.each([
    ['light', 'light', THIRTY, 33],
    ['dark', 'dark', THIRTY, 33],
    ['bound', 'light', THIRTY_BOUND, 32],
    ['in-use', 'light', THIRTY_IN_USE, 31],
  ] as const)('thirty objects (%s) fit a laptop, none covering another', async (name, scheme, source, count) => {
    const page = await open(url, scheme);
    await paste(page, source);
    await press(page, 'Run');
    await shoot(page, `thirty-${name}`);
    const [panel, ...cards] = await page
      .locator('.graph, .card')
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    expect(cards).toHaveLength(count);
    for (const card of cards) {
      expect(card.right <= panel.right && card.bottom <= panel.bottom).toBe(true);
      expect(
        cards.filter(
          (other) =>
            other.left < card.right && card.left < other.right && other.top < card.bottom && card.top < other.bottom,
        ),
      ).toEqual([card]);
    }
  });

  it('every lesson runs', async () => {
    const page = await open(url, 'dark');
    for (let lesson = 1; lesson <= 13; lesson++) {
      await page.getByLabel('Lesson').selectOption({ index: lesson });
      await press(page, 'Run');
      expect([await text(page, '.notice'), await text(page, '.counter')]).toEqual([
        expect.stringMatching(/^(\d GL errors?: see Messages\.)?$/),
        expect.stringMatching(/call [1-9]/),
      ]);
      expect(await page.locator('.current-line').count()).toBe(1);
      await shoot(page, `lesson-${lesson}`);
    }
    expect(await page.locator('.message.error cite').first().innerText()).toMatch(/OpenGL 4\.6 §/);
  });

  it('the editor completes GL names, and faults are told with their lines', async () => {
    const page = await open();
    await paste(page, 'glFlush();\n');
    await page.keyboard.type('glBindVertexA');
    await page.getByRole('option', { name: /^glBindVertexArray/ }).click();
    await page.keyboard.type('();');
    await press(page, 'Run');
    expect(await text(page, '.notice')).toMatch(/^Line 2: glBindVertexArray takes 1 argument/);
    for (const [source, fault] of [
      ['gl.flush();\n\nlet = ;', /^Line 3: /],
      ['export default function (gl) {\n  gl.nope();\n}', /^Line 2: TypeError/],
      [`\nawait fetch('${url}', { mode: 'no-cors' });`, /Failed to fetch/],
    ] as const) {
      await paste(page, source);
      await press(page, 'Run');
      expect(await text(page, '.notice')).toMatch(fault);
    }
    await paste(page, 'let turns = 0; for (;;) turns++;');
    await page.keyboard.press('ControlOrMeta+Enter');
    await press(page, 'Stop');
    expect(await text(page, '.notice')).toBe('Stopped.');
  });

  it('a black screen is explained, even after the snippet has cleaned up', async () => {
    const page = await open();
    await paste(
      page,
      readFileSync(join(ROOT, 'examples/hello-triangle.c'), 'utf8').replace('glEnableVertexAttribArray(0);', ''),
    );
    await press(page, 'Run');
    expect(await text(page, '.message.hint')).toMatch(/Attribute 0 \(vec3 position\) is not enabled/);
    expect(await text(page, '.current-line')).toMatch(/glVertexAttribPointer\(0|glDrawArrays/);
    await page.getByTitle('Enlarge default framebuffer').click();
    await shoot(page, 'black');
    await page.keyboard.press('Escape');
    await page.locator('dialog').waitFor({ state: 'detached' });
  });

  it('a script may choose its context, by options or by making its own', async () => {
    const page = await open();
    await paste(page, 'export const options = { width: 64, height: 32 };\nexport default (gl) => gl.flush();');
    await press(page, 'Run');
    expect(await text(page, '.graph')).toContain('64×32');
    await paste(
      page,
      `import { createContext as make } from 'glassbox-gl';
      const loop = { size: 1n };
      loop.next = loop;
      console.log(loop, new Uint8Array(2));
      const gl = make();
      gl.bindVertexArray(gl.genVertexArrays(1)[0]);
      gl.drawArrays(gl.TRIANGLES, 0, 3);`,
    );
    await press(page, 'Run');
    expect(await page.locator('.card.context').count()).toBe(1);
    expect(await text(page, '.message.output')).toMatch(/^{ size: 1, next: .* \[0, 0\]$/);
    expect(await text(page, '.message.hint')).toMatch(/No program/);
  });

  it('an orphan stands out only when the call changed it', async () => {
    const page = await open(`${url}#lesson-7`);
    await press(page, 'Step through');
    while (!(await text(page, '.call')).startsWith('useProgram')) await page.keyboard.press('ArrowRight');
    expect(await text(page, '.changes')).toBe('CURRENT_PROGRAM of context 1 now holds program 1');
  });

  describe('with a script of your own saved', () => {
    const MINE = 'glFlush(); // mine';
    const script = async (page: Page) => (await page.locator('.cm-line').allTextContents()).join('\n');

    async function openWithMine(): Promise<Page> {
      const page = await open();
      await paste(page, MINE);
      return page;
    }

    async function type(page: Page, words: string): Promise<void> {
      await page.getByRole('textbox', { name: 'Script' }).press('ControlOrMeta+Home');
      await page.keyboard.type(words);
    }

    /** What a later visit finds in the list. */
    async function keptScripts(beside: Page): Promise<string[]> {
      const page = await open(url, 'light', beside);
      const scripts: string[] = [];
      for (const label of await page.locator('option', { hasText: /^Your/ }).allTextContents()) {
        await page.getByLabel('Lesson').selectOption({ label });
        scripts.push(await script(page));
      }
      return scripts;
    }

    it('editing a shared link makes another, which can be deleted', async () => {
      const page = await openWithMine();
      await page.goto(url + toFragment({ language: 'c', source: 'glFinish();' }));
      await page.getByText('came from a link').waitFor();
      await type(page, ';;');
      expect(await text(page, '.notice')).toContain('kept as “Your script 2”');
      await shoot(page, 'edited-link');
      await page.reload();
      expect([await script(page), await keptScripts(page)]).toEqual([';;glFinish();', [MINE, ';;glFinish();']]);
      page.once('dialog', (dialog) => void dialog.accept());
      await press(page, 'Delete');
      expect(await keptScripts(page)).toEqual([MINE]);
    });

    it('undo does not reach past a load', async () => {
      const page = await openWithMine();
      await page.reload();
      for (const label of ['Lesson 3: Object zero', 'Your own script']) {
        await page.getByRole('textbox', { name: 'Script' }).press('ControlOrMeta+Z');
        await page.getByLabel('Lesson').selectOption({ label });
      }
      await page.getByRole('textbox', { name: 'Script' }).press('ControlOrMeta+Z');
      expect([await script(page), await keptScripts(page)]).toEqual([MINE, [MINE]]);
    });

    it('pasting over a lesson makes another', async () => {
      const page = await openWithMine();
      await page.getByLabel('Lesson').selectOption('lesson-2');
      await paste(page, 'glFinish();');
      expect(await keptScripts(page)).toEqual([MINE, 'glFinish();']);
    });

    it('two tabs each keep their text', async () => {
      const first = await openWithMine();
      const second = await open(url, 'light', first);
      await paste(second, 'glFinish();');
      await first.getByText('Another tab has changed this script').waitFor();
      await type(first, ';');
      await first.reload();
      expect([await script(first), await keptScripts(first)]).toEqual([`;${MINE}`, ['glFinish();', `;${MINE}`]]);
    });

    it('an edit to a lesson survives a reload, until it is reset', async () => {
      const page = await openWithMine();
      await page.getByLabel('Lesson').selectOption('lesson-4');
      const original = await script(page);
      await type(page, ';');
      await page.reload();
      expect([await script(page), await page.locator('.lesson').isVisible()]).toEqual([`;${original}`, true]);
      await shoot(page, 'edited-lesson');
      await press(page, 'Reset');
      await page.reload();
      expect([await script(page), await keptScripts(page)]).toEqual([original, [MINE]]);
    });

    it('full storage is reported, and the edit lasts as long as the page', async () => {
      const page = await openWithMine();
      await page.evaluate("void (Storage.prototype.setItem = () => { throw new Error('full'); })");
      await type(page, ';');
      expect(await text(page, '.notice')).toMatch(/storage is full/);
      for (const name of ['lesson-1', 'own']) await page.getByLabel('Lesson').selectOption(name);
      expect(await script(page)).toBe(`;${MINE}`);
    });

    it('a link that was cut short says so', async () => {
      const link = url + toFragment({ language: 'c', source: ORPHAN }).slice(0, -40);
      const page = await open(link, 'light', await openWithMine());
      expect([await text(page, '.notice'), await script(page)]).toEqual([expect.stringMatching(/cut short/), MINE]);
    });

    it("the first release's draft and link open", async () => {
      const released = (name: string) => readFileSync(join(ROOT, 'fixtures/released', name), 'utf8').trim();
      const draft = JSON.parse(released('draft-v1.json'));
      const page = await open(url + released('link-v1.txt'));
      expect(await script(page)).toBe(Object.values(draft)[0]);
      await page.evaluate((stored) => void Object.assign(localStorage, stored), draft);
      expect(await keptScripts(page)).toEqual(Object.values(draft));
    });
  });

  it('the theme is kept, and stepping to either end keeps the focus', async () => {
    const page = await open(`${url}#lesson-1`);
    await page.getByRole('button', { name: 'Switch between light and dark' }).click();
    await page.reload();
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
    await press(page, 'Step through');
    for (const key of ['End', 'ArrowRight', 'Home', 'ArrowLeft']) {
      await page.keyboard.press(key);
      expect(await text(page, ':focus')).toBe('Next ›');
    }
  });

  it('a whole program runs as pasted, and its frame can be debugged', async () => {
    const page = await open();
    await paste(page, readFileSync(join(ROOT, 'examples/glfw-window.c'), 'utf8'));
    await press(page, 'Run');
    await page.locator('.holder canvas').click();
    expect(await text(page, '.operand.result')).toMatch(/vec4 color[^]*line 7/);
    expect(await text(page, '.current-line')).toContain('glDrawArrays');
    await shoot(page, 'whole-program');
  });

  it('a shared lesson keeps its question', async () => {
    const author = await open(`${url}#lesson-5`);
    await press(author, 'Share');
    expect(await text(await open(author.url()), '.lesson')).toBe(await text(author, '.lesson'));
  });

  it('an exception in a promise, a timer or an animation frame is shown', async () => {
    const page = await open();
    for (const call of [
      'Promise.resolve().then(fail)',
      '(async () => fail())()',
      'queueMicrotask(fail)',
      'setTimeout(() => setTimeout(async () => fail(), 100))',
      'self.setInterval(fail, 50)',
      'requestAnimationFrame(() => requestAnimationFrame(fail))',
      'await new Promise(() => setTimeout(fail))',
    ]) {
      await paste(page, `gl.flush();\nconst fail = () => gl.nope();\n${call};`);
      await press(page, 'Run');
      expect(await text(page, '.notice'), call).toMatch(/^Line 2: TypeError/);
      expect(await text(page, '.messages')).toMatch(/The script stopped. TypeError/);
    }
    await shoot(page, 'late-exception');
    await paste(page, 'const frame = () => { gl.flush(); requestAnimationFrame(frame); };\nframe();');
    await press(page, 'Run');
    expect(await text(page, '.messages')).toMatch(/animation frames were still waiting/);
  });

  it('messages that are left out are counted', async () => {
    const page = await open();
    await paste(page, 'for (let line = 0; line < 450; line++) console.log(line);');
    await press(page, 'Run');
    expect(await text(page, '.messages')).toMatch(/199\s+Not shown: 250 more lines of output.$/);
    await paste(page, 'for (let call = 0; call < 5600; call++) gl.enable(0);');
    await press(page, 'Run');
    await shoot(page, 'many-errors');
    expect(await text(page, '.notice')).toBe('5600 GL errors: see Messages.');
    const hidden = [...(await text(page, '.messages')).matchAll(/Not shown: (\d+)/g)].map(([, count]) => Number(count));
    expect(hidden[0] + hidden[1] + (await page.locator('.message.error').count())).toBe(5600);
  });

  async function expectHostileTextToStayText(page: Page): Promise<void> {
    expect(await text(page, '.message.error')).toContain(HOSTILE);
    await page.locator('.card', { hasText: 'shader 1' }).click();
    expect(await text(page, '.details pre')).toBe(HOSTILE);
    expect(await page.locator('.card', { hasText: HOSTILE }).count()).toBe(1);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  }

  it('a shared link waits to be run, from a folder of a plain static host', async () => {
    execFileSync(process.execPath, [cli, 'playground', '--out', join(scratch, 'site')]);
    const host = createServer(({ url: path }, response) => {
      response.setHeader('content-type', `text/${path!.split('.').at(-1)!.replace('js', 'javascript')}`);
      response.end(readFileSync(join(scratch, 'site', basename(path!))));
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void host.close());
    await once(host, 'listening');
    const author = await open(`http://127.0.0.1:${(host.address() as AddressInfo).port}/course/index.html`);
    await paste(author, LABELLED);
    await press(author, 'Share');
    expect(new URL(author.url()).hash).toBe(toFragment({ language: 'c', source: LABELLED }));
    const reader = await open(author.url());
    expect(await text(reader, '.notice')).toMatch(/has not been run/);
    expect([await reader.locator('.card').count(), await reader.evaluate('crossOriginIsolated')]).toEqual([0, false]);
    await press(reader, 'Run');
    await expectHostileTextToStayText(reader);
  });

  it('a report opens from a file and steps through the calls', async () => {
    const [script, report] = ['scene.c', 'report.html'].map((name) => join(scratch, name));
    writeFileSync(script, readFileSync(join(ROOT, 'examples/hello-triangle.c'), 'utf8').replace('return 0;', LABELLED));
    expect(() => execFileSync(process.execPath, [cli, 'run', script, '--report', report], { stdio: 'pipe' })).toThrow(
      /1 GL error/,
    );
    const page = await open(pathToFileURL(report).href);
    await expectHostileTextToStayText(page);
    await page
      .getByRole('group', { name: 'Calls' })
      .getByRole('button', { name: /drawArrays/ })
      .click();
    await shoot(page, 'report');
    await page.keyboard.press('ArrowLeft');
    expect(await page.locator('.side [aria-current]').allInnerTexts()).toEqual([
      expect.stringContaining('useProgram(3)'),
      expect.stringContaining('glUseProgram(program);'),
    ]);
  });
});
