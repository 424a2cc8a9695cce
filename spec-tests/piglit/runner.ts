import { extname } from 'node:path';
import type { GLContext } from '../../src/doors/desktop/index.js';
import { runCompileTest, STAGE_OF_EXTENSION } from './compile-test.js';
import { runShaderTest } from './shader-test.js';
import type { ContextFactory } from './support.js';

export function isPiglitTest(path: string, text: string): boolean {
  const extension = extname(path).slice(1);
  return extension === 'shader_test' || (Object.hasOwn(STAGE_OF_EXTENSION, extension) && text.includes('[config]'));
}

/** Compile tests share one context; each shader test has its own. */
export class PiglitRunner {
  private compiler: GLContext | null = null;

  constructor(private readonly createContext: ContextFactory) {}

  /** Gives the reason for a failure, or null for a pass. Nothing is ever skipped. */
  run(path: string, text: string): string | null {
    const extension = extname(path).slice(1);
    try {
      if (extension === 'shader_test') runShaderTest(this.createContext, text);
      else runCompileTest((this.compiler ??= this.createContext({ width: 1, height: 1 })), extension, text);
      return null;
    } catch (error) {
      return error instanceof Error ? error.message : String(error);
    }
  }

  destroy(): void {
    this.compiler?.destroy();
  }
}
