import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Bitmap } from '../../doors/webgl/images/bitmap.js';
import { tagOf } from '../../engine/model/values.js';
import type { Recording } from '../inspect/recording-types.js';
import { checkPatterns, requireAssets, type AssetPatterns } from './assets.js';
import { evidencePaths, findMismatch, type ImageOptions as Allowances, type Pixels } from './difference.js';
import { dropSettledFailures, showFailure } from './failures-page.js';
import { encodePng, pictureOf, readPng } from './pictures.js';
import { attachRecording, checkRecording, recordingOf, recordingPaths } from './recordings.js';
import { findVitestExpect, tally, updateMode, type MatcherResult, type MatcherState } from './runner.js';
import { comparisonPath, nextSnapshot, type SnapshotFile } from './snapshot-files.js';

export interface ImageOptions extends Allowances {
  /** Assets that may have failed to load, by parts of their names, or `true` for any. Default: none. */
  allowFailedAssets?: AssetPatterns;
  /** Saved beside a picture that fails, with its report. Default: the context's latest, if it has one. */
  recording?: Recording;
}

const LARGEST: Record<string, number> = { tolerance: 255, maxDifferentPixels: Infinity, maxDifferentRatio: 1 };

function checkOptions({ allowFailedAssets = false, recording, ...numbers }: ImageOptions): void {
  checkRecording(recording);
  checkPatterns(allowFailedAssets);
  for (const [name, value] of Object.entries(numbers)) {
    if (!Object.hasOwn(LARGEST, name))
      throw new TypeError(
        `toMatchImage has no option ${name}. It has ${Object.keys(LARGEST).join(', ')}, recording and allowFailedAssets.`,
      );
    if (value !== undefined && !(typeof value === 'number' && value >= 0 && value <= LARGEST[name]))
      throw new RangeError(`toMatchImage: ${name} must be a number from 0 to ${LARGEST[name]}.`);
  }
}

function save(path: string, picture: Pixels): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, encodePng(picture));
}

interface Evidence {
  readonly text: string;
  readonly actual: Pixels;
  readonly diff?: Pixels;
  /** Left out when the expected picture is a snapshot, which is then at the evidence's path, if it exists. */
  readonly expected?: Pixels;
  readonly recording?: Recording;
}

function failWithEvidence(
  state: MatcherState,
  path: string,
  { text, actual, diff, expected, recording }: Evidence,
): MatcherResult {
  const paths = evidencePaths(path);
  save(paths.actual, actual);
  if (diff) save(paths.diff, diff);
  const read = (file: string): string | undefined => (existsSync(file) ? readFileSync(file, 'base64') : undefined);
  const attached = recording && attachRecording(path, recording);
  const page = showFailure({
    test: state.currentTestName ?? basename(path),
    text,
    accept:
      expected || !state.testPath
        ? undefined
        : { runner: findVitestExpect() ? 'npx vitest run' : 'npx jest', file: state.testPath },
    pictures: {
      expected: expected ? encodePng(expected).toString('base64') : read(path),
      actual: read(paths.actual)!,
      difference: diff && read(paths.diff),
    },
    actualPath: paths.actual,
    reportPath: attached?.report,
  });
  const lines = [
    expected ? text : `${text} Run with -u to accept this image.\n  expected: ${path}`,
    `  actual:   ${paths.actual}`,
    ...(diff ? [`  diff:     ${paths.diff}`] : []),
    ...(attached ? [`  debugger: ${attached.report}`, `  recording: ${attached.file}`] : []),
    ...(page ? [`  all failed pictures: ${page}`] : []),
  ];
  return { pass: false, message: () => lines.join('\n') };
}

function removeEvidence(path: string): void {
  const stale = Object.values({ ...evidencePaths(path), ...recordingPaths(path) }).filter((file) => existsSync(file));
  for (const file of stale) rmSync(file, { force: true });
  if (stale.length > 0) dropSettledFailures();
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
  removeEvidence(path);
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
  return failWithEvidence(state, path, { ...mismatch, actual, recording: options.recording });
}

export function toMatchImage(this: unknown, received: unknown, first?: unknown, second?: ImageOptions): MatcherResult {
  const state = this as MatcherState;
  const actual = pictureOf(received);
  if (!actual)
    throw new TypeError('toMatchImage needs a canvas, a context, { width, height, data } or the bytes of a PNG.');
  const path = tagOf(first) === 'URL' ? fileURLToPath(String(first)) : typeof first === 'string' ? first : null;
  const expected = path === null ? pictureOf(first) : null;
  const given = (path !== null || expected ? second : ((first as ImageOptions | undefined) ?? second)) ?? {};
  checkOptions(given);
  const options = { ...given, recording: given.recording ?? recordingOf(received) };
  if (expected) {
    requireAssets(options.allowFailedAssets ?? false);
    const mismatch = findMismatch(actual, expected, options);
    const evidence = state.isNot ? null : comparisonPath(state);
    if (!mismatch && evidence) removeEvidence(evidence);
    if (!mismatch) return MATCHED;
    if (!evidence) return { pass: false, message: () => mismatch.text };
    return failWithEvidence(state, evidence, { ...mismatch, actual, expected, recording: options.recording });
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
