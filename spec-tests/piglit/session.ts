import type { GLContext } from '../../src/doors/desktop/index.js';
import { fail } from './support.js';

export interface Size {
  width: number;
  height: number;
}

export interface Texture extends Size {
  name: number;
  target: number;
}

/** A pattern for a line of the [test] section, and what to do with the groups that it captures. */
export type Command = [pattern: RegExp, run: (session: Session, ...groups: string[]) => void];

/** The state of one shader test. */
export class Session {
  /** The program that uniforms and queries go to. */
  program = 0;
  /** By shader type. Without separate shader objects, all stages have the same one. */
  readonly programs = new Map<number, number>();
  pipeline = 0;
  /** Why linking failed, if it did. */
  linkFailure: string | null = null;
  linkFailureExpected = false;
  /** Written for a GLSL version from before the core profile, and so for the defaults of that time. */
  predatesCore = false;
  /** Left, right, bottom and top, from `ortho`. It applies to rectangles drawn without a vertex shader. */
  projection: number[] | null = null;
  hasVertexShader = true;
  vertexArray = 0;
  /** The number of rows in [vertex data], if there is one. */
  vertexCount: number | null = null;
  tolerance = [0.01, 0.01, 0.01, 0.01];
  clearBits = 0;
  drawSize: Size;
  readSize: Size;
  /** By texture unit. */
  readonly textures = new Map<number, Texture>();
  /** Each by binding point, or for uniform buffers by program and block. */
  readonly buffers = new Map<string, number>();
  blockArrayIndex = 0;
  readonly subroutineChoices = new Map<number, Uint32Array>();
  /** By query target. */
  readonly queries = new Map<number, number>();

  constructor(
    readonly gl: GLContext,
    readonly window: Size,
  ) {
    this.drawSize = this.readSize = window;
  }

  requireProgram(): number {
    return this.linkFailure === null && this.program
      ? this.program
      : fail(this.linkFailure ?? 'the test has no shaders');
  }

  /** Makes a buffer of zeros and binds it to an indexed binding point. */
  createBuffer(key: string, target: number, index: number, bytes: number): void {
    const { gl } = this;
    const [buffer] = gl.createBuffers(1);
    gl.namedBufferData(buffer, bytes, new Uint8Array(bytes), gl.DYNAMIC_DRAW);
    gl.bindBufferBase(target, index, buffer);
    this.buffers.set(key, buffer);
  }

  buffer(key: string): number {
    return this.buffers.get(key) ?? fail(`there is no ${key}`);
  }

  texture(unit: string): Texture {
    return this.textures.get(Number(unit)) ?? fail(`there is no texture on unit ${unit}`);
  }
}
