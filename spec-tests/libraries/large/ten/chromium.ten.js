// The leanest way to the same ten pictures in Chromium: one bundle, one browser and one page for them all.
import 'glassbox-gl/testing';
import { join } from 'node:path';
import { launchChromium } from '../../../support/chromium.js';
import { bundle, HERE, OUT, serve } from '../players.js';

let browser, page;

beforeAll(async () => {
  const bundling = bundle(join(HERE, 'ten/scenes.jsx'), join(OUT, 'ten.js'));
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 400, height: 300 } });
  await page.goto(await serve());
  await bundling;
}, 60_000);
afterAll(() => browser.close());

test.each([...Array(10).keys()])('picture %d', async (index) => {
  await page.evaluate(`import('/out/ten.js').then(async ({ draw }) => void (window.takeDown = await draw(${index})))`);
  const picture = await page.screenshot({ clip: { x: 8, y: 8, width: 320, height: 240 } });
  expect(picture).toMatchImage(`../out/ten/chromium-${index}.png`);
  await page.evaluate('takeDown()');
});
