// Where programs written for headless-gl rely on more than WebGL.
type Context = WebGLRenderingContext | WebGL2RenderingContext;

/** Its methods are bound, so that `const { clear } = gl` works. */
export function bindMethods(gl: Context): void {
  for (const name in gl) {
    const member: unknown = Reflect.get(gl, name);
    if (typeof member === 'function')
      Reflect.set(gl, name, Object.defineProperty(member.bind(gl), 'name', { value: name }));
  }
}

/** Adds `extensions`, which outlive a loss of the context, and the renderer string by which gpu.js knows headless-gl. */
export function poseAsHeadless(gl: Context, extensions: Record<string, object>): void {
  const { getExtension, getParameter, getSupportedExtensions } = gl;
  const names = Object.keys(extensions);
  Object.assign(gl, {
    getExtension(...given: [string]): unknown {
      const name = names.find((each) => each.toLowerCase() === String(given[0]).toLowerCase());
      return name === undefined || gl.isContextLost() ? getExtension(...given) : extensions[name];
    },
    getSupportedExtensions: () => getSupportedExtensions()?.concat(names) ?? null,
    getParameter(...given: [number]): unknown {
      const value: unknown = getParameter(...given);
      return given[0] === gl.RENDERER && value !== null ? 'ANGLE' : value;
    },
  });
}

/**
 * WebGL refuses an empty depth texture whose type is `UNSIGNED_BYTE`, though no pixel has that type. Desktop GL takes
 * it, and regl asks for one by default, which its tests rely on outside a browser.
 */
export function allowByteDepthTextures(gl: Context): void {
  const upload = gl.texImage2D as (...given: unknown[]) => void;
  gl.texImage2D = function texImage2D(...given: unknown[]): void {
    const [format, type, pixels] = given.slice(6);
    if (format === gl.DEPTH_COMPONENT && type === gl.UNSIGNED_BYTE && pixels === null) given[7] = gl.UNSIGNED_SHORT;
    upload(...given);
  };
}
