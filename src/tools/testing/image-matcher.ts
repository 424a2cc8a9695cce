import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tagOf } from '../../engine/model/values.js';
import type { Bitmap } from '../../doors/webgl/images/bitmap.js';
import { checkPatterns, requireAssets, type AssetPatterns } from './assets.js';
import { evidencePaths, findMismatch, type ImageOptions as Allowances, type Pixels } from './difference.js';
import { encodePng, pictureOf, readPng } from './pictures.js';
import { tally, updateMode, type MatcherResult, type MatcherState } from './runner.js';
import { comparisonPath, nextSnapshot, type SnapshotFile } from './snapshot-files.js';

export interface ImageOptions extends Allowances {
  /** Assets that may have failed to load, by parts of their names, or `true` for any. Default: none. */
  allowFailedAssets?: AssetPatterns;
}

const LARGEST: Record<string, number> = { tolerance: 255, maxDifferentPixels: Infinity, maxDifferentRatio: 1 };

function checkOptions({ allowFailedAssets = false, ...numbers }: ImageOptions): void {
  checkPatterns(allowFailedAssets);
  for (const [name, value] of Object.entries(numbers)) {
    if (!Object.hasOwn(LARGEST, name))
      throw new TypeError(
        `toMatchImage has no option ${name}. It has ${Object.keys(LARGEST).join(', ')} and allowFailedAssets.`,
      );
    if (value !== undefined && !(typeof value === 'number' && value >= 0 && value <= LARGEST[name]))
      throw new RangeError(`toMatchImage: ${name} must be a number from 0 to ${LARGEST[name]}.`);
  }
}

function save(path: string, picture: Pixels): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, encodePng(picture));
}

function failWithEvidence(path: string, actual: Bitmap, text: string, diff?: Pixels): MatcherResult {
  const paths = evidencePaths(path);
  save(paths.actual, actual);
  if (diff) save(paths.diff, diff);
  const lines = [text, `  actual:   ${paths.actual}`, ...(diff ? [`  diff:     ${paths.diff}`] : [])];
  return { pass: false, message: () => lines.join('\n') };
}

const MATCHED: MatcherResult = { pass: true, message: () => 'The image matches, but was expected not to.' };

function matchFile(state: MatcherState, actual: Bitmap, file: SnapshotFile, options: ImageOptions): MatcherResult {
  const { path, testId, doubt } = file;
  const mode = updateMode(state);
  const exists = existsSync(path);
  if (state.isNot) {
    if (!exists) throw new Error(`not.toMatchImage has nothing to compare with: ${path} does not exist.`);
    return { ...MATCHED, pass: findMismatch(actual, readPng(path), options) === null };
  }
  for (const stale of Object.values(evidencePaths(path))) rmSync(stale, { force: true });
  let mismatch: ReturnType<typeof findMismatch> = {
    text: `There is no expected image, and ${mode === 'none' ? 'new snapshots are not written in CI' : doubt}.`,
  };
  try {
    if (exists) mismatch = findMismatch(actual, readPng(path), options);
  } catch (error) {
    if (mode !== 'all') throw error;
  }
  if (mismatch === null) {
    tally(state, 'matched', testId);
    return MATCHED;
  }
  if (mode === 'all' || (mode === 'new' && !exists && !doubt)) {
    save(path, actual);
    tally(state, exists ? 'updated' : 'added', testId);
    return MATCHED;
  }
  return failWithEvidence(
    path,
    actual,
    `${mismatch.text} Run with -u to accept this image.\n  expected: ${path}`,
    mismatch.diff,
  );
}

export function toMatchImage(this: unknown, received: unknown, first?: unknown, second?: ImageOptions): MatcherResult {
  const state = this as MatcherState;
  const actual = pictureOf(received);
  if (!actual)
    throw new TypeError('toMatchImage needs a canvas, a context, { width, height, data } or the bytes of a PNG.');
  const path = tagOf(first) === 'URL' ? fileURLToPath(String(first)) : typeof first === 'string' ? first : null;
  const expected = path === null ? pictureOf(first) : null;
  const options = (path !== null || expected ? second : ((first as ImageOptions | undefined) ?? second)) ?? {};
  checkOptions(options);
  if (expected) {
    requireAssets(options.allowFailedAssets ?? false);
    const mismatch = findMismatch(actual, expected, options);
    if (!mismatch) return MATCHED;
    const evidence = state.isNot ? null : comparisonPath(state);
    if (!evidence) return { pass: false, message: () => mismatch.text };
    return failWithEvidence(evidence, actual, mismatch.text, mismatch.diff);
  }
  const named = path?.replace(/(\.png)?$/i, (ending) => ending || '.png');
  const file: SnapshotFile = named
    ? { path: resolve(dirname(state.testPath ?? '.'), named) }
    : nextSnapshot(state, toMatchImage);
  let result: MatcherResult | undefined;
  try {
    requireAssets(options.allowFailedAssets ?? false);
    return (result = matchFile(state, actual, file, options));
  } finally {
    file.settle?.(result?.pass !== !state.isNot);
  }
}
