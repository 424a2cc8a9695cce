// A child process that runs the pages it is sent, each in a new jsdom window. Its argument is the built WebGL entry.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

import { compileFunction, runInContext } from 'node:vm';
import { JSDOM, ResourceLoader, VirtualConsole } from 'jsdom';

import { installPixelContext } from './canvas-2d.js';

const { installGlobals } = createRequire(import.meta.url)(process.argv[2]);
const MESSAGES_KEPT = 12;
/** Node looks up a context's globals through a slow hook, which would make the pages' pixel loops take minutes. */
const QUICK_GLOBALS = `Math, Array, Number, Object, String, Error, isNaN, isFinite, parseInt, parseFloat, ArrayBuffer, DataView,
  Float32Array, Float64Array, Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array`;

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

// Nothing may leave the machine: a page gets the files of the checkout, and no more.
class FileLoader extends ResourceLoader {
  fetch(url, options) {
    return /^(file|data):/.test(url) ? super.fetch(url, options) : null;
  }
}
globalThis.fetch = async (url) => {
  throw new TypeError(`${url} is not a file of the suite.`);
};

/** The dEQP pages load their modules with `document.write`, whose scripts jsdom does not wait for. */
function loadWrittenScripts(window, getContext, countPass) {
  // More globals that are slow to look up. The modules assert for each pixel, and a pass is only counted.
  const locals = {
    Infinity,
    NaN,
    assertMsgOptions: (holds, ...rest) => (holds ? countPass() : window.assertMsgOptions(holds, ...rest)),
  };
  const { document } = window;
  const write = document.write.bind(document);
  document.write = (html) => {
    const source = /^<script[^>]* src="([^"]+)"/.exec(html)?.[1];
    if (source === undefined) return write(html);
    const url = new URL(source, window.location.href);
    if (!existsSync(url)) return;
    const options = { filename: url.href, parsingContext: getContext() };
    compileFunction(readFileSync(url, 'utf8'), Object.keys(locals), options).apply(window, Object.values(locals));
  };
}

let onUncaught = () => {};
process.on('unhandledRejection', (error) => onUncaught(error));

function runPage(url) {
  return new Promise((resolve) => {
    const result = { passed: 0, failed: 0, messages: [] };
    let lastReport = '';
    let isFinished = false;
    const record = (success, message) => {
      // jsdom fires `load` again when the harness appends its last script, which would run some pages twice.
      if (isFinished) return;
      result[success ? 'passed' : 'failed']++;
      const cause = lastReport && !/Was NO_ERROR/.test(message) ? ` (after: ${lastReport})` : '';
      if (!success && result.messages.length < MESSAGES_KEPT) result.messages.push(`${message}${cause}`);
      lastReport = '';
    };
    let page;
    const finish = () => {
      if (isFinished) return;
      isFinished = true;
      setTimeout(() => {
        page.close();
        resolve(result);
      });
    };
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
    const dom = new JSDOM(readFileSync(new URL(url)), {
      url,
      virtualConsole,
      runScripts: 'dangerously',
      resources: new FileLoader(),
      pretendToBeVisual: true,
      beforeParse(window) {
        page = window;
        installPixelContext(window);
        loadWrittenScripts(
          window,
          () => dom.getInternalVMContext(),
          () => void result.passed++,
        );
        installGlobals(window, { debug: process.env.GLASSBOX_DEBUG === '1', log: (message) => (lastReport = message) });
        window.XMLHttpRequest = fileRequestFor(window);
        // Parts of a browser that the harness uses and jsdom lacks.
        window.structuredClone ??= structuredClone;
        window.MessageChannel ??= MessageChannel;
        window.postMessage = (data) =>
          setImmediate(() => window.dispatchEvent(new window.MessageEvent('message', { data, source: window })));
        delete window.WebSocket;
        window.webglTestHarness = {
          reportResults: (_page, success, message) => record(success, message),
          notifyFinished: finish,
        };
      },
    });
    runInContext(`const { ${QUICK_GLOBALS} } = globalThis;`, dom.getInternalVMContext());
  });
}

process.on('message', async (url) => {
  const before = process.cpuUsage();
  const result = await runPage(url);
  const { user, system } = process.cpuUsage(before);
  process.send({ ...result, cpuSeconds: (user + system) / 1e6, residentBytes: process.memoryUsage.rss() });
});
process.on('disconnect', () => process.exit());
