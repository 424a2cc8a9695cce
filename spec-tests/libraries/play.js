// Runs a scene and times it. The same code runs in Node on glassbox-gl and in Chromium on SwiftShader.
export const WIDTH = 640;
export const HEIGHT = 360;

function readBack(gl, pixels) {
  const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
}

/**
 * The first frame is timed from the scene's first line to its pixels. The steady one is the median of the later half
 * of the frames drawn in `steadyTime` milliseconds more.
 */
export async function play(scene, createCanvas, fixtures, steadyTime) {
  const pixels = new Uint8Array(WIDTH * HEIGHT * 4);
  // Starting Chromium's GPU process, like loading our core, is no part of any scene.
  readBack(createCanvas(1, 1).getContext('webgl2'), pixels);

  const start = performance.now();
  const { gl, frame } = await scene(createCanvas(WIDTH, HEIGHT), fixtures);
  const timeFrame = (from) => {
    frame();
    readBack(gl, pixels);
    return performance.now() - from;
  };
  const first = timeFrame(start);
  const times = [];
  for (const end = performance.now() + steadyTime; performance.now() < end;) times.push(timeFrame(performance.now()));
  const later = times.slice(times.length >> 1).sort((a, b) => a - b);

  let text = '';
  for (let at = 0; at < pixels.length; at += 8192) text += String.fromCharCode(...pixels.subarray(at, at + 8192));
  return { first, steady: later[later.length >> 1], error: gl.getError(), pixels: btoa(text) };
}
