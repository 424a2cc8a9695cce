// Storage, atomic counter and transform feedback buffers.
import type { Command, Session } from '../session.js';
import { ARRAY_TYPES, compare, fail, parseInteger, parseScalars, type ScalarName, words } from '../support.js';

function write({ gl }: Session, buffer: number, offset: number, scalar: string, values: string): void {
  const data = parseScalars(scalar as ScalarName, words(values));
  gl.namedBufferSubData(buffer, offset, data.byteLength, data);
}

/** `~=` allows the tolerance of the first channel. */
function probe(session: Session, key: string, offset: number, scalar: string, operator: string, values: string): void {
  const expected = parseScalars(scalar as ScalarName, words(values));
  const observed = new ARRAY_TYPES[scalar as ScalarName](expected.length);
  session.gl.memoryBarrier(session.gl.BUFFER_UPDATE_BARRIER_BIT);
  session.gl.getNamedBufferSubData(session.buffer(key), offset, observed.byteLength, observed);
  const holds = (value: number, index: number): boolean =>
    operator === '~='
      ? Math.abs(observed[index] - value) <= session.tolerance[0]
      : compare(observed[index], operator, value);
  if (![...expected].every(holds)) fail(`observed ${observed.join(' ')}`);
}

function createCounters(session: Session, binding: string, count: string): void {
  session.createBuffer(
    `counter buffer ${binding}`,
    session.gl.ATOMIC_COUNTER_BUFFER,
    Number(binding),
    Number(count) * 4,
  );
}

export const BUFFER_COMMANDS: Command[] = [
  [/^atomic counters (\d+)$/, (session, count) => createCounters(session, '0', count)],
  [/^atomic counter buffer (\d+) (\d+)$/, createCounters],
  [
    /^atomic counter (\d+) (\d+) (\S+)$/,
    (session, binding, index, value) =>
      write(session, session.buffer(`counter buffer ${binding}`), Number(index) * 4, 'uint', value),
  ],
  [
    /^probe atomic counter (\d+) (\S+) (\S+)$/,
    (session, index, operator, value) => probe(session, 'counter buffer 0', Number(index) * 4, 'uint', operator, value),
  ],
  [
    /^probe atomic counter buffer (\d+) (\d+) (\S+) (\S+)$/,
    (session, binding, index, operator, value) =>
      probe(session, `counter buffer ${binding}`, Number(index) * 4, 'uint', operator, value),
  ],
  [
    /^ssbo (\d+) (\d+)$/,
    (session, binding, size) =>
      session.createBuffer(`ssbo ${binding}`, session.gl.SHADER_STORAGE_BUFFER, Number(binding), Number(size)),
  ],
  [
    /^ssbo (\d+) subdata (float|double|int|uint) (\w+) (.+)$/,
    (session, binding, scalar, offset, values) =>
      write(session, session.buffer(`ssbo ${binding}`), parseInteger(offset), scalar, values),
  ],
  [
    /^probe ssbo (float|double|int|uint) (\d+) (\w+) (\S+) (.+)$/,
    (session, scalar, binding, offset, operator, values) =>
      probe(session, `ssbo ${binding}`, parseInteger(offset), scalar, operator, values),
  ],
  [
    /^xfb buffer object (\d+) (\d+)$/,
    (session, binding, size) =>
      session.createBuffer(
        `xfb buffer ${binding}`,
        session.gl.TRANSFORM_FEEDBACK_BUFFER,
        Number(binding),
        Number(size),
      ),
  ],
  [
    /^probe xfb buffer (float|double) (\d+) (\d+) (\S+)$/,
    (session, scalar, binding, index, value) =>
      probe(session, `xfb buffer ${binding}`, Number(index) * (scalar === 'float' ? 4 : 8), scalar, '~=', value),
  ],
];
