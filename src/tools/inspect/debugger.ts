// All that recordings need. `loadDebugger` is the way here, so that a program which records nothing never loads it.
import { frontDoorListeners } from '../../engine/commands/contexts/open-context.js';
import { bytesOf } from '../../engine/model/values.js';
import { contextOf } from './context-of.js';
import { storedOf, storedOfFirstVersion } from './format/contents.js';
import { latestRecordings } from './latest-recordings.js';
import { Recorder } from './recorder.js';
import type { RecordOptions } from './recording-types.js';
import { Recording } from './recording.js';

export function record(gl: object, options?: RecordOptions): Recording {
  const recorder = new Recorder(options);
  recorder.watch(gl);
  const { group, profile } = contextOf(gl, 'record');
  const watchSharer = (made: object): void => {
    if (contextOf(made, 'record').group === group) recorder.watch(made);
  };
  if (profile.api !== 'WebGL') frontDoorListeners.add(watchSharer);
  const recording = new Recording(recorder, () => {
    frontDoorListeners.delete(watchSharer);
    recorder.stop();
  });
  latestRecordings.set(gl, recording);
  if (profile.api === 'WebGL') latestRecordings.set(Object(Reflect.get(gl, 'canvas')), recording);
  return recording;
}

export function open(source: unknown): Recording {
  if (typeof source === 'string') return new Recording(storedOf(source));
  if (typeof source !== 'object' || source === null)
    throw new TypeError('openRecording takes the bytes that save() gave, or what toJSON() gave.');
  const bytes = bytesOf(source);
  return new Recording(bytes ? storedOf(bytes) : storedOfFirstVersion(source));
}
