import { describe, expect, it } from 'vitest';
import { allowFileFetches } from '../../src/doors/page/fetch.js';

function windowWith(original: unknown) {
  const window = { fetch: original, Request } as typeof globalThis;
  allowFileFetches(window);
  return window;
}

describe('fetch of files', () => {
  it('passes on, as it was given, whatever is not a GET of a file', async () => {
    const { fetch } = windowWith(async (...given: unknown[]) => given);
    for (const given of [['/api/users'], ['/'], ['docs'], ['package.json', { method: 'POST' }]] as [string, object?][])
      expect(await fetch(...given)).toEqual(given);
    expect((await (await fetch('package.json')).json()).name).toBe('glassbox-gl');
  });

  it('names a missing file that nothing else answers for', async () => {
    const window = windowWith(fetch);
    for (const input of ['absent.png', new window.Request('absent.png')])
      await expect(window.fetch(input)).rejects.toThrow(/Cannot fetch file:.*absent.png: ENOENT/);
  });

  it("rejects with the signal's reason", async () => {
    const { fetch, Request } = windowWith(globalThis.fetch);
    const signal = AbortSignal.abort('enough');
    await expect(fetch('package.json', { signal })).rejects.toBe('enough');
    await expect(fetch(new Request('package.json', { signal }))).rejects.toBe('enough');
  });
});
