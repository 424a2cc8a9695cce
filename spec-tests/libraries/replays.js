function differs(gl, { width, height, data }) {
  const row = new Uint8Array(width * 4);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  if (gl.PIXEL_PACK_BUFFER) gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  for (let y = 0; y < height; y++) {
    gl.readPixels(0, height - 1 - y, width, 1, gl.RGBA, gl.UNSIGNED_BYTE, row);
    if (row.some((byte, at) => byte !== data[y * width * 4 + at])) return true;
  }
  return false;
}

/**
 * Records every context of canvases of this kind. What it gives throws unless each replays to its own pixels.
 * `tools` is `glassbox-gl/inspect` as the scene resolves it: the large scenes have a copy of the package of their own.
 */
export function recordCanvases(sample, tools) {
  const recordings = new Map();
  const prototype = Object.getPrototypeOf(sample);
  const { getContext } = prototype;
  prototype.getContext = function (kind, attributes) {
    if (!kind.includes('webgl')) return getContext.call(this, kind, attributes);
    // So that the last frame is still there to be read.
    const gl = getContext.call(this, kind, { ...attributes, preserveDrawingBuffer: true });
    if (gl && !recordings.has(gl)) recordings.set(gl, tools.inspect(gl).record());
    return gl;
  };
  return () => {
    for (const recording of recordings.values()) recording.stop();
    const drawn = [...recordings].filter(([gl, recording]) => !gl.isContextLost() && recording.draws().length > 0);
    if (drawn.length === 0) throw new Error('No draw was recorded.');
    if (drawn.some(([gl, recording]) => differs(gl, tools.openRecording(recording.save()).picture())))
      throw new Error('A recording replays to other pixels.');
  };
}
