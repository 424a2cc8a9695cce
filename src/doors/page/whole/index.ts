import { setUpPage, type Page } from './page.js';
import type { PageOptions } from './options.js';

export type { Page, PageOptions };
export type { WaitOptions } from './time/waiting.js';

/**
 * Gives the global scope what WebGL libraries expect of a browser, completing a test runner's jsdom or happy-dom if
 * there is one. A later call gives the same page, and changes only the options that it names.
 */
export async function installPage(options: PageOptions = {}): Promise<Page> {
  return setUpPage(options);
}
