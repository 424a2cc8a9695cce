// The recording that goes with a picture that failed.
import { writeFileSync } from 'node:fs';
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { contextOf } from '../inspect/context-of.js';
import { latestRecordings } from '../inspect/latest-recordings.js';
import { loadDebugger } from '../inspect/load-debugger.js';
import type { Recording } from '../inspect/recording-types.js';

export function recordingPaths(picture: string): { file: string; report: string } {
  const stem = picture.replace(/\.png$/i, '');
  return { file: `${stem}.actual.glrec`, report: `${stem}.actual.html` };
}

export function checkRecording(recording: Recording | undefined): void {
  if (recording !== undefined && typeof recording?.save !== 'function')
    throw new TypeError('toMatchImage: recording must be the result of inspect(gl).record().');
}

export function recordingOf(received: unknown): Recording | undefined {
  return latestRecordings.get(received as object);
}

export function attachRecording(picture: string, recording: Recording): { file: string; report: string } {
  const paths = recordingPaths(picture);
  writeFileSync(paths.file, recording.save());
  writeFileSync(paths.report, recording.toHTML());
  return paths;
}

export function recordEveryContext(): void {
  frontDoorListeners.add((gl) => {
    const { stop } = loadDebugger().record(gl);
    const context = contextOf(gl, 'record');
    if (context.profile.api !== 'WebGL') context.destroyListeners.push(stop);
  });
}
