import type { Browser } from 'playwright-core';
import { CHROMIUM_FLAGS, findChromium } from '../../support/chromium.js';
import type { PageResult } from './worker.js';

/** Text, because it runs in the page, where the helpers that tsx adds to functions do not exist. */
const HARNESS = `window.outcome = new Promise((resolve) => {
  const result = { passed: 0, failed: 0, messages: [] };
  const reportResults = (page, success, message) => {
    result[success ? 'passed' : 'failed']++;
    if (!success && result.messages.length < 12) result.messages.push(message);
  };
  window.webglTestHarness = { reportResults, notifyFinished: () => resolve(result) };
  addEventListener('error', ({ message }) => (reportResults('', false, 'uncaught ' + message), resolve(result)));
})`;

/** Runs pages one at a time in Chromium, to tell our faults from the suite's. */
export class ChromiumWorker {
  private browser: Browser | null = null;

  constructor(private readonly timeoutSeconds: number) {}

  async run(url: string): Promise<PageResult> {
    const { chromium } = await import('playwright-core');
    const args = [...CHROMIUM_FLAGS, '--allow-file-access-from-files'];
    this.browser ??= await chromium.launch({ executablePath: findChromium(), args });
    const page = await this.browser.newPage({ offline: true });
    const timer = setTimeout(() => page.close({ reason: 'timed out' }), this.timeoutSeconds * 1000);
    try {
      await page.addInitScript(HARNESS);
      await page.goto(url, { timeout: 0 });
      return await page.evaluate<PageResult>('outcome');
    } catch (error) {
      return { passed: 0, failed: 1, messages: [(error as Error).message] };
    } finally {
      clearTimeout(timer);
      await page.close();
    }
  }

  async stop(): Promise<void> {
    await this.browser?.close();
  }
}
