// A child process that runs the pages it is sent, each in a new jsdom window. Its argument is the built WebGL entry.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { JSDOM, VirtualConsole } from 'jsdom';

const { installGlobals } = createRequire(import.meta.url)(process.argv[2]);
const MESSAGES_KEPT = 12;

/** jsdom starts a process for each synchronous request. The pages only ever read files of the checkout. */
function fileRequestFor(window) {
  return class {
    readyState = 0;
    status = 0;
    open(_method, url, isAsynchronous = true) {
      Object.assign(this, { path: fileURLToPath(new URL(url, window.location.href)), isAsynchronous });
    }
    overrideMimeType() {}
    send() {
      const finish = () => {
        const found = existsSync(this.path);
        this.responseText = this.response = found ? readFileSync(this.path, 'utf8') : '';
        Object.assign(this, { readyState: 4, status: found ? 200 : 404 });
        this.onreadystatechange?.();
        this.onload?.();
      };
      if (this.isAsynchronous) window.setTimeout(finish);
      else finish();
    }
  };
}

let onUncaught = () => {};
process.on('unhandledRejection', (error) => onUncaught(error));

function runPage(url) {
  return new Promise((resolve) => {
    const result = { passed: 0, failed: 0, messages: [] };
    let lastGlError = '';
    const record = (success, message) => {
      result[success ? 'passed' : 'failed']++;
      const cause = /NO_ERROR|no error/i.test(message) ? ` <- ${lastGlError}` : '';
      if (!success && result.messages.length < MESSAGES_KEPT) result.messages.push(`${message}${cause}`);
    };
    let page;
    const finish = () =>
      setTimeout(() => {
        onUncaught = () => {};
        page.close();
        resolve(result);
      });
    onUncaught = (error) => {
      record(
        false,
        `uncaught ${String(error?.stack ?? error)
          .split('\n')
          .slice(0, 3)
          .join(' ')}`,
      );
      finish();
    };
    const virtualConsole = new VirtualConsole().on('jsdomError', (error) => {
      if (error.type === 'unhandled exception') onUncaught(error.detail);
    });
    new JSDOM(readFileSync(new URL(url)), {
      url,
      virtualConsole,
      runScripts: 'dangerously',
      resources: 'usable',
      pretendToBeVisual: true,
      beforeParse(window) {
        page = window;
        installGlobals(window, { log: (message) => (lastGlError = message) });
        window.XMLHttpRequest = fileRequestFor(window);
        // Parts of a browser that the harness uses and jsdom lacks.
        window.structuredClone ??= structuredClone;
        window.MessageChannel ??= MessageChannel;
        window.webglTestHarness = {
          reportResults: (_page, success, message) => record(success, message),
          notifyFinished: finish,
        };
      },
    });
  });
}

process.on('message', async (url) =>
  process.send({ ...(await runPage(url)), residentBytes: process.memoryUsage.rss() }),
);
process.on('disconnect', () => process.exit());
