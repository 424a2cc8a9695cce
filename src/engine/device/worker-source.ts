import { FIRST_KERNEL, GLUE_MODULE } from './core.js';

/** Words of the directory through which the calling thread and the workers talk outside a batch. */
export const Directory = {
  /** Odd while the list is being changed. */
  version: 0,
  generation: 1,
  count: 2,
  /** The address of the list: an address and a length for each module. */
  list: 3,
  /** A `WorkerState` for each thread. */
  states: 4,
} as const;

export const WorkerState = { absent: 0, running: 1, failed: 2 } as const;

export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
  readonly stackTop: number;
  readonly batch: number;
  readonly directory: number;
}

/**
 * A worker's whole program: a function of a `WorkerSetup`. It is text so that it needs no file of its own, whatever a
 * bundler or a test runner does to this one.
 *
 * A worker never returns to its event loop, so it takes kernels from shared memory. The engine finds that it has
 * compiled the same bytes before, and shares the code.
 */
export const WORKER_MAIN = `({ module, memory, thread, stackTop, batch, directory }) => {
  const words = new Int32Array(memory.buffer, directory, ${Directory.states} + thread + 1);
  const firstIndex = ${FIRST_KERNEL};
  const table = new WebAssembly.Table({ element: 'anyfunc', initial: firstIndex });
  const glue = { memory, __wbindgen_init_externref_table() {} };
  const core = new WebAssembly.Instance(module, { env: { __indirect_function_table: table }, '${GLUE_MODULE}': glue }).exports;
  core.__stack_pointer.value = stackTop;
  let generation = -1;
  let loaded = 0;

  function catchUp() {
    for (;;) {
      const version = Atomics.load(words, ${Directory.version});
      const wanted = words[${Directory.generation}];
      const count = words[${Directory.count}];
      const first = wanted === generation ? loaded : 0;
      const modules = [];
      try {
        const list = new Uint32Array(memory.buffer, words[${Directory.list}] >>> 0, count * 2);
        for (let place = first; place < count && words[${Directory.version}] === version; place++) {
          modules.push(new Uint8Array(memory.buffer, list[place * 2], list[place * 2 + 1]).slice());
        }
      } catch {
        continue;
      }
      if (version % 2 !== 0 || Atomics.load(words, ${Directory.version}) !== version) continue;
      if (table.length < firstIndex + count) table.grow(firstIndex + count - table.length);
      for (let place = first; place < loaded; place++) table.set(firstIndex + place, null);
      modules.forEach((bytes, place) => {
        const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory, table } }).exports;
        table.set(firstIndex + first + place, run);
      });
      generation = wanted;
      loaded = count;
      return version;
    }
  }

  let state = ${WorkerState.failed};
  try {
    for (let isWanted = true; isWanted; ) {
      const version = catchUp();
      try {
        isWanted = core.help(batch, thread, version);
      } catch (error) {
        core.report_failure();
        throw error;
      }
    }
    state = ${WorkerState.absent};
  } finally {
    Atomics.store(words, ${Directory.states} + thread, state);
  }
}`;
