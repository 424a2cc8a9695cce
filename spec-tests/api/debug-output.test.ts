import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createContext, type GLContext } from '../../src/doors/desktop/index.js';
import { bindNewBuffer, expectRule, openGl } from '../support/gl.js';

function insert(gl: GLContext, text: string, id = 1, severity = gl.DEBUG_SEVERITY_HIGH): void {
  gl.debugMessageInsert(gl.DEBUG_SOURCE_APPLICATION, gl.DEBUG_TYPE_MARKER, id, severity, -1, text);
}

const logged = (gl: GLContext): string[] => gl.getDebugMessageLog(1000).map(({ message }) => message);

describe('the callback', () => {
  it('runs inside the failing call, with the values, label, section and rule', () => {
    const gl = openGl();
    const calls: unknown[][] = [];
    const callback = (...values: unknown[]): unknown => calls.push([...values, new Error().stack]);
    const [buffer] = gl.createBuffers(1);
    gl.objectLabel(gl.BUFFER, buffer, -1, 'terrain');
    gl.namedBufferStorage(buffer, 4, null, 0);
    gl.debugMessageCallback(callback, 'mine');
    gl.namedBufferSubData(buffer, 0, 1, [1]);
    const message =
      'INVALID_OPERATION in namedBufferSubData: buffer 1 "terrain" has immutable storage created without DYNAMIC_STORAGE_BIT. ' +
      'Pass that flag to namedBufferStorage, or copy from a staging buffer. (OpenGL 4.6 §6.2) [buffer/immutable-store]';
    const fields = [
      gl.DEBUG_SOURCE_API,
      gl.DEBUG_TYPE_ERROR,
      expect.any(Number),
      gl.DEBUG_SEVERITY_HIGH,
      message.length + 1,
      message,
      'mine',
    ];
    expect(calls).toEqual([[...fields, expect.stringContaining('namedBufferSubData')]]);
    expect([gl.DEBUG_CALLBACK_FUNCTION, gl.DEBUG_CALLBACK_USER_PARAM].flatMap((name) => gl.getPointerv(name))).toEqual([
      callback,
      'mine',
    ]);
    expect([gl.getError(), logged(gl)]).toEqual([gl.INVALID_OPERATION, []]);
  });

  it('may throw, or make errors of its own', () => {
    const gl = openGl();
    gl.debugMessageCallback(() => gl.enable(1), null);
    insert(gl, 'first');
    expect([gl.getError(), logged(gl)]).toEqual([gl.INVALID_ENUM, [expect.stringContaining('in enable')]]);
    gl.debugMessageCallback(() => expect.unreachable('from the callback'), null);
    expect(() => gl.enable(1)).toThrow('from the callback');
    expect(gl.getError()).toBe(gl.INVALID_ENUM);
  });

  it('is silent in an ordinary context until DEBUG_OUTPUT is enabled', () => {
    const gl = openGl({ debug: false });
    insert(gl, 'unheard');
    gl.enable(gl.DEBUG_OUTPUT);
    gl.enable(gl.DEBUG_OUTPUT_SYNCHRONOUS);
    insert(gl, 'heard');
    expect([logged(gl), gl.isEnabled(gl.DEBUG_OUTPUT_SYNCHRONOUS)]).toEqual([['heard'], true]);
  });
});

describe('the log', () => {
  it('hands out the oldest messages that fit', () => {
    const gl = openGl();
    ['one', 'two', 'three'].forEach((text, id) => insert(gl, text, id));
    expect(
      [gl.DEBUG_LOGGED_MESSAGES, gl.DEBUG_NEXT_LOGGED_MESSAGE_LENGTH].flatMap((name) => gl.getIntegerv(name)),
    ).toEqual([3, 4]);
    const [ids, lengths, text] = [new Uint32Array(3), new Int32Array(3), new Uint8Array(10)];
    expect(gl.getDebugMessageLog(3, 10, null, null, ids, null, lengths, text)).toBe(2);
    expect([[...ids], [...lengths], String.fromCharCode(...text)]).toEqual([[0, 1, 0], [4, 4, 0], 'one\0two\0\0\0']);
    expect(logged(gl)).toEqual(['three']);
  });

  it('drops new messages when full', () => {
    const gl = openGl();
    const [limit] = gl.getIntegerv(gl.MAX_DEBUG_LOGGED_MESSAGES);
    for (let id = 0; id <= limit; id++) insert(gl, 'text', id);
    expect(gl.getDebugMessageLog(limit + 1).at(-1)!.id).toBe(limit - 1);
  });
});

describe('control', () => {
  it('acts as if each message had a switch of its own, which groups save and restore', () => {
    const names = createContext({ width: 1, height: 1 });
    const sources = [names.DEBUG_SOURCE_APPLICATION, names.DEBUG_SOURCE_THIRD_PARTY];
    const types = [names.DEBUG_TYPE_MARKER, names.DEBUG_TYPE_OTHER];
    const severities = [names.DEBUG_SEVERITY_HIGH, names.DEBUG_SEVERITY_LOW];
    const { DONT_CARE } = names;
    names.destroy();
    const messages = sources.flatMap((source) =>
      types.flatMap((type) => severities.flatMap((severity) => [1, 2].map((id) => [source, type, severity, id]))),
    );
    const one = (values: number[]): fc.Arbitrary<number> => fc.constantFrom(...values);
    const any = (values: number[]): fc.Arbitrary<number> => one([...values, DONT_CARE]);
    const pattern = fc.oneof(
      fc.tuple(any(sources), any(types), any(severities), one([DONT_CARE])),
      fc.tuple(one(sources), one(types), one([DONT_CARE]), one([1, 2])),
    );
    const step = fc.oneof(fc.constantFrom('push' as const, 'pop' as const), fc.tuple(pattern, fc.boolean()));
    const property = fc.property(fc.array(step), (steps) => {
      const gl = createContext({ width: 1, height: 1, debug: true });
      const stack = [messages.map(([, , severity]) => severity !== gl.DEBUG_SEVERITY_LOW)];
      for (const entry of steps) {
        if (entry === 'push') {
          gl.pushDebugGroup(sources[0], 0, -1, 'group');
          stack.unshift(stack[0]);
        } else if (entry !== 'pop') {
          const [fields, enabled] = entry;
          gl.debugMessageControl(
            fields[0],
            fields[1],
            fields[2],
            fields[3] === DONT_CARE ? 0 : 1,
            [fields[3]],
            enabled,
          );
          stack[0] = messages.map((message, index) =>
            fields.every((field, at) => field === DONT_CARE || field === message[at]) ? enabled : stack[0][index],
          );
        } else if (stack.length > 1) {
          gl.popDebugGroup();
          stack.shift();
        }
      }
      logged(gl);
      const heard = messages.map(([source, type, severity, id]) => {
        gl.debugMessageInsert(source, type, id, severity, -1, 'text');
        return logged(gl).length === 1;
      });
      gl.destroy();
      expect(heard).toEqual(stack[0]);
    });
    fc.assert(property, { seed: 20 });
  });

  it('needs a source and a type with ids', () => {
    const gl = openGl();
    expectRule(gl, 'debug/ambiguous-ids', gl.INVALID_OPERATION, () =>
      gl.debugMessageControl(gl.DONT_CARE, gl.DONT_CARE, gl.DONT_CARE, 1, [1], false),
    );
  });
});

describe('groups', () => {
  it('announce their start and end', () => {
    const gl = openGl();
    gl.pushDebugGroup(gl.DEBUG_SOURCE_APPLICATION, 7, 6, 'shadows');
    gl.popDebugGroup();
    expect(gl.getDebugMessageLog(9)).toMatchObject(
      [gl.DEBUG_TYPE_PUSH_GROUP, gl.DEBUG_TYPE_POP_GROUP].map((type) => ({ type, id: 7, message: 'shadow' })),
    );
  });

  it('underflow and overflow', () => {
    const gl = openGl();
    const push = (): void => gl.pushDebugGroup(gl.DEBUG_SOURCE_APPLICATION, 0, -1, 'group');
    expectRule(gl, 'debug/group-underflow', gl.STACK_UNDERFLOW, () => gl.popDebugGroup());
    for (let depth = 1; depth < 64; depth++) push();
    expect(gl.getIntegerv(gl.DEBUG_GROUP_STACK_DEPTH)).toEqual(gl.getIntegerv(gl.MAX_DEBUG_GROUP_STACK_DEPTH));
    expectRule(gl, 'debug/group-overflow', gl.STACK_OVERFLOW, push);
  });
});

describe('labels', () => {
  it('are set, measured, limited and removed', () => {
    const gl = openGl();
    const buffer = bindNewBuffer(gl, gl.ARRAY_BUFFER, 0);
    const length = new Int32Array(1);
    gl.objectLabel(gl.BUFFER, buffer, 4, 'hello');
    expectRule(gl, 'debug/text-too-long', gl.INVALID_VALUE, () =>
      gl.objectLabel(gl.BUFFER, buffer, -1, 'é'.repeat(128)),
    );
    gl.getObjectLabel(gl.BUFFER, buffer, 0, length, null);
    expect([gl.getObjectLabel(gl.BUFFER, buffer), length[0]]).toEqual(['hell', 4]);
    gl.objectLabel(gl.BUFFER, buffer, 0, null);
    expect(gl.getObjectLabel(gl.BUFFER, buffer)).toBe('');
  });

  it('go on syncs through their handles', () => {
    const gl = openGl();
    const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.objectPtrLabel(sync, -1, 'frame');
    expect(gl.getObjectPtrLabel(sync)).toBe('frame');
  });
});
