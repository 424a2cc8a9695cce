// The [require] section. A requirement that is not met fails the test.
import type { GLContext } from '../../src/doors/desktop/index.js';
import { compare, compile, enumValue, fail } from './support.js';

export interface Requirements {
  width: number;
  height: number;
  /** For shaders that have no #version. */
  glsl: { version: number; es: boolean } | null;
  separate: boolean;
}

/** 3.3 and 3.30 are both 330. */
function versionNumber(text: string): number {
  return Math.round(parseFloat(text) * 100);
}

export function readRequirements(lines: string[]): Requirements {
  const first = (pattern: RegExp): string[] | undefined =>
    lines.map((line) => pattern.exec(line)).find((match) => match !== null);
  const [, width = 250, height = 250] = first(/^SIZE (\d+) (\d+)/) ?? [];
  const glsl = first(/^GLSL( ES)? ?>= ?(\S+)/);
  return {
    width: Number(width),
    height: Number(height),
    glsl: glsl ? { version: versionNumber(glsl[2]), es: Boolean(glsl[1]) } : null,
    separate: lines.includes('SSO ENABLED'),
  };
}

/** The extension that lets a desktop context take each version of OpenGL ES and of its shading language. */
const ES_COMPATIBILITY: Record<number, string | undefined> = {
  100: 'ES2',
  200: 'ES2',
  300: 'ES3',
  310: 'ES3_1',
  320: 'ES3_2',
};

/** Early extensions whose features every core context has, and which it therefore need not list. */
const IN_EVERY_CORE_CONTEXT =
  `ARB_color_buffer_float ARB_depth_texture ARB_fragment_shader ARB_half_float_pixel ARB_multisample
  ARB_point_sprite ARB_shader_objects ARB_shading_language_100 ARB_shadow ARB_texture_border_clamp ARB_texture_buffer_object
  ARB_texture_cube_map ARB_texture_float ARB_vertex_buffer_object ARB_vertex_shader EXT_draw_buffers2 EXT_framebuffer_blit
  EXT_framebuffer_multisample EXT_framebuffer_object EXT_packed_depth_stencil EXT_packed_float EXT_provoking_vertex
  EXT_shadow_funcs EXT_texture_integer EXT_texture_snorm EXT_texture_swizzle EXT_transform_feedback`.split(/\s+/);

function hasExtension(gl: GLContext, name: string): boolean {
  const listed = Array.from({ length: gl.getIntegerv(gl.NUM_EXTENSIONS)[0] }, (_, index) =>
    gl.getStringi(gl.EXTENSIONS, index),
  );
  if (listed.includes(name) || IN_EVERY_CORE_CONTEXT.includes(name.slice(3))) return true;
  // A desktop context does not list the extensions of GLSL ES, so the compiler is asked.
  return ['100', '300 es'].some((version) => {
    const { shader, ok } = compile(
      gl,
      gl.VERTEX_SHADER,
      `#version ${version}\n#extension ${name} : require\nvoid main() {}`,
    );
    gl.deleteShader(shader);
    return ok;
  });
}

/** `name` may start with "!" to require that the extension is absent. */
export function requireExtension(gl: GLContext, name: string): void {
  if (hasExtension(gl, name.replace(/^!/, '')) === name.startsWith('!')) fail(`the requirement ${name} is not met`);
}

export function checkRequirement(gl: GLContext, line: string): void {
  if (/^(SIZE \d+ \d+|SSO ENABLED|depthbuffer|rlimit \d+|SPIRV (YES|NO)|SHADER CACHE \w+)$/.test(line)) return;
  if (/^!?GL_\w+$/.test(line)) return requireExtension(gl, line);
  const [, subject, operator, value] =
    /^(.*?) ?([<>=!]=|[<>=]) ?([\d.]+)$/.exec(line) ?? fail(`unknown requirement '${line}'`);
  if (subject.endsWith(' ES'))
    return requireExtension(gl, `GL_ARB_${ES_COMPATIBILITY[versionNumber(value)]}_compatibility`);
  let met: boolean;
  if (/^(INT )?GL_\w+$/.test(subject)) {
    met = compare(gl.getIntegerv(enumValue(gl, subject.replace('INT ', '')))[0], operator, Number(value));
  } else if (/^GL(SL| CORE)?$/.test(subject)) {
    const reported = gl.getString(subject === 'GLSL' ? gl.SHADING_LANGUAGE_VERSION : gl.VERSION)!;
    // GLSL 4.60 compiles in a context that reports 4.5, and a shader that needs it shows that for itself.
    met = compare(
      versionNumber(reported),
      operator,
      Math.min(versionNumber(value), subject === 'GLSL' ? 450 : Infinity),
    );
  } else {
    fail(`unknown or unsupported requirement '${line}'`);
  }
  if (!met) fail(`the requirement '${line}' is not met`);
}
