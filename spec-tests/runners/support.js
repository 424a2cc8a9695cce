// The files of this folder run in a new project, on the packed package: see scripts/check-runners.ts.
export const isJest = !globalThis.vi;

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** `write` saves the snapshots, `changed` draws others, and `late` draws them in another order and not at first. */
export const RUN = process.env.PICTURES;

export function paint(red, canvas = document.createElement('canvas')) {
  canvas.width = canvas.height = 2;
  const gl = canvas.getContext('webgl');
  gl.clearColor(red / 255, RUN === 'changed' ? 1 : 0, 0, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  return canvas;
}

/** In the `late` run, it gives a wrong picture the first time. */
export function latePainter(red) {
  let calls = 0;
  return () => paint(RUN === 'late' && calls++ === 0 ? 0 : red);
}
