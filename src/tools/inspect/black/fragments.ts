// Why a draw that covered samples left nothing to see.
import type { CompareFunction, DrawState, FragmentState, StencilFace, Surface } from '../../../engine/device/types.js';
import { encodeColor } from '../../../engine/formats/texel.js';
import { because, type Cause } from './cause.js';
import { bytesOfSurface, isFreed, unhindered, type Trial } from './laboratory.js';
import { callText, outputLines, placeOf } from './places.js';
import { culprits, type Scene } from './suspects.js';
import { Texels } from './texels.js';

/** The draw may have written the depths that it is now tested against, so it has to pass where they are equal. */
const ADMITTING_EQUAL: Partial<Record<CompareFunction, CompareFunction>> = {
  less: 'lequal',
  greater: 'gequal',
  notequal: 'always',
};

export function admittingEqual(depth: FragmentState['depth']): FragmentState['depth'] {
  return depth?.write ? { compare: ADMITTING_EQUAL[depth.compare] ?? depth.compare, write: false } : depth;
}

function changesStencil({ writeMask, fail, depthFail, pass }: StencilFace): boolean {
  return (writeMask & 255) !== 0 && [fail, depthFail, pass].some((operation) => operation !== 'keep');
}

function depthCause({ depth }: FragmentState, detail: string): Cause {
  return because(
    'depth-test',
    `Every fragment failed the depth test, with depthFunc ${depth!.compare.toUpperCase()}. ${detail}`,
  );
}

function stencilCause({ stencil }: FragmentState): Cause {
  const { compare, reference, valueMask } = stencil!.front;
  const test = `stencilFunc(${compare.toUpperCase()}, ${reference}, 0x${(valueMask & 255).toString(16)})`;
  return because(
    'stencil-test',
    `Every fragment failed the stencil test, ${test}. Check what the stencil buffer holds, or disable STENCIL_TEST.`,
  );
}

export class FragmentInquiry {
  private readonly texels: Texels;
  private readonly actual: Uint8Array;
  private readonly clearTexel: Uint8Array;

  /** `scene.state` is unhindered, and `fragment` is what the draw really had. */
  constructor(
    private readonly scene: Scene,
    private readonly fragment: FragmentState,
    private readonly surface: Surface,
    private readonly drawBuffer: number,
  ) {
    this.texels = new Texels(surface);
    this.actual = bytesOfSurface(surface);
    this.clearTexel = encodeColor(surface.layout, scene.context.fragment.clearColor);
  }

  private run(changes: Partial<FragmentState>, background?: Uint8Array): Trial {
    const { state, laboratory } = this.scene;
    return laboratory.run({ ...state, fragment: { ...state.fragment, ...changes } }, background);
  }

  private rejection(tests: Partial<FragmentState>): Cause[] {
    const { fragment } = this;
    const rejects = (changes: Partial<FragmentState>): boolean => this.run(changes).counts.samplesPassed === 0;
    const byStencil = tests.stencil && rejects({ stencil: tests.stencil });
    const byDepth = tests.depth && (!byStencil || rejects({ depth: tests.depth }));
    const advice =
      'Clear DEPTH_BUFFER_BIT each frame, with depthMask on, and check clearDepth and what was drawn in front.';
    return [...(byStencil ? [stencilCause(fragment)] : []), ...(byDepth ? [depthCause(fragment, advice)] : [])];
  }

  private blackOutput(color: Uint8Array): Cause[] {
    const { scene, texels, actual } = this;
    const isBlank = texels.isBlack(actual) || texels.isFlat(actual, this.clearTexel) || this.isSilhouette();
    const hasNoAlpha = texels.alpha.some(Boolean) && texels.isBlack(color, texels.alpha);
    const outcome = (state: DrawState): string => String(texels.isBlack(scene.laboratory.run(state).color));
    // A black shape on a lit background is a picture, so a color of zero is taken as meant unless its alpha is 0 too.
    const found = culprits(scene, outcome, isBlank || hasNoAlpha ? outcome : null);
    if (found.length > 0 || !isBlank) return found;
    if (this.fragment.colors[this.drawBuffer].blend && !texels.isBlack(actual))
      return [
        because('blending', "The fragment shader's output is black, and blending it changes nothing. Check its alpha."),
      ];
    const outputs = scene.program.images.fragment?.linked.outputs ?? [];
    const writes = outputs.some(
      ({ name, location }) => location === this.drawBuffer || /^gl_Frag(Color|Data)/.test(name),
    );
    const lines = writes ? outputLines(scene.state.executable.fragment!.shader) : [];
    const at = lines.length > 0 ? `, which it writes at line ${lines.join(' and ')},` : '';
    const message = writes
      ? `The fragment shader ran, and its output${at} is black at every pixel. No uniform, attribute or texture was found to be the reason: check its arithmetic, its lighting and its normals.`
      : `The fragment shader has no output at location ${this.drawBuffer}, so the color is black.`;
    return [because('black-output', message)];
  }

  private blending(tests: Partial<FragmentState>, source: Uint8Array, isCovered: (texel: number) => boolean): Cause[] {
    const { texels, surface } = this;
    const { colors, logicOperation } = this.fragment;
    const over = (level: number): boolean => {
      const background = encodeColor(surface.layout, [level, level, level, 1]);
      return texels.isFlat(this.run({ ...tests, colors, logicOperation }, background).color, background);
    };
    const leavesBlack = over(0);
    const isBlackNow = !texels.some((texel) => isCovered(texel) && texels.isLit(this.actual, texel));
    if (!leavesBlack || !(isBlackNow || over(0.5))) return [];
    if (logicOperation !== null)
      return [because('blending', 'The logic operation leaves nothing of the color. Disable COLOR_LOGIC_OP.')];
    const { source: from, destination, equation } = colors[this.drawBuffer].blend!.rgb;
    const [first, second] = [from, destination].map((factor) => factor.replace(/[A-Z]/g, '_$&').toUpperCase());
    const alpha =
      surface.layout.color.length > 3 && texels.isBlack(source, texels.alpha)
        ? ", and the fragment shader's alpha is 0"
        : '';
    return [
      because(
        'blending',
        `Blending leaves nothing of the color: the factors are ${first} and ${second}, the equation is ${equation}${alpha}.`,
      ),
    ];
  }

  causes(): Cause[] {
    return this.follow().map((cause) => this.withHinderedClear(cause));
  }

  /** The advice to clear is of no use to a program whose clear did nothing. */
  private withHinderedClear(cause: Cause): Cause {
    const { context, state } = this.scene;
    const { frame } = context.history;
    const aspect = cause.cause === 'depth-test' ? 'depth' : cause.cause === 'stencil-test' ? 'stencil' : null;
    const clear = aspect && frame.hinderedClears[aspect].get(state.target[aspect]!.store);
    if (!clear) return cause;
    const { setter } = clear;
    const from = placeOf(setter) ? `, from ${callText(setter!)},` : '';
    const why = {
      depthMask: `did nothing, because depthMask(false)${from} was still in force. Call depthMask(true) before it`,
      stencilMask: `did nothing, because stencilMask(0)${from} was still in force. Call stencilMask(0xff) before it`,
      scissor: `reached only the scissor box${from} and left the rest as it was. If that is the cause, disable SCISSOR_TEST before it`,
    }[clear.by];
    const at = placeOf(clear) ? `, at ${placeOf(clear)},` : '';
    const message = `Every fragment failed the ${aspect} test. The clear of the ${aspect} buffer${at} ${why}.`;
    return { ...cause, message, place: placeOf(setter) ?? placeOf(clear) };
  }

  /** Black on white is how ink looks. On any other lone color, it is more often a shape that has lost its own. */
  private isSilhouette(): boolean {
    const { texels, actual, clearTexel } = this;
    const isPaper = this.scene.context.fragment.clearColor.slice(0, 3).every((value) => value >= 0.9);
    // The edges of a multisample image are still whole samples.
    return (
      !isPaper && !texels.some((texel) => texels.isLit(actual, texel) && !texels.same(actual, texel, clearTexel, 0))
    );
  }

  private follow(): Cause[] {
    const { fragment, texels, actual, surface, scene } = this;
    const { target } = scene.state;
    const { mask, blend } = fragment.colors[this.drawBuffer];
    const { cleared } = scene;
    const isIntact = (buffer: Surface | null): boolean =>
      buffer !== null && !isFreed(buffer.store) && !cleared?.has(buffer.store);
    const depth = isIntact(target.depth) ? fragment.depth : null;
    const stencil = isIntact(target.stencil) ? fragment.stencil : null;
    const isStencilStale = stencil !== null && [stencil.front, stencil.back].some(changesStencil);
    const { sampleMask, alphaToCoverage } = fragment;
    const tests = {
      depth: admittingEqual(depth),
      stencil: isStencilStale ? null : stencil,
    };
    if (this.run({ sampleMask, alphaToCoverage }).counts.samplesPassed === 0)
      return [
        because('sample-mask', 'No sample is left after SAMPLE_COVERAGE, SAMPLE_MASK and SAMPLE_ALPHA_TO_COVERAGE.'),
      ];
    const channels = [0, 1, 2, 3].map((component) => Boolean((mask >> component) & 1));
    const masked = because(
      'color-mask',
      `The color mask, colorMask(${channels.join(', ')}), keeps the color from being written.`,
    );
    const { counts, color } = this.run(tests);
    if (counts.samplesPassed === 0) return [...this.rejection(tests), ...((mask & 7) === 0 ? [masked] : [])];
    const written = texels.bitsOf(mask & 7);
    if ((mask & 7) === 0) return [masked];
    const blends = blend !== null || fragment.logicOperation !== null;
    if (texels.isBlack(color)) return this.blackOutput(color);
    if (texels.isBlack(color, written)) return [masked];

    const overWhite = this.run(tests, new Uint8Array(surface.layout.bytes).fill(255)).color;
    const isCovered = (texel: number): boolean => texels.same(color, texel, overWhite);
    const blended = blends ? this.blending(tests, color, isCovered) : [];
    if (blended.length > 0) return blended;
    const shows = (texel: number): boolean =>
      blends ? !texels.same(actual, texel, this.clearTexel, 0) : texels.same(actual, texel, color, texel, written);
    if (texels.some((texel) => isCovered(texel) && texels.isLit(actual, texel) && shows(texel)))
      return this.camouflage(isCovered);

    if (cleared?.has(surface.store))
      return [because('cleared', 'The color buffer was cleared after the draw. Clear first, and then draw.')];
    if (isStencilStale && this.run({ stencil }).counts.samplesPassed === 0) return [stencilCause(fragment)];
    if (depth && this.run({ depth }).counts.samplesPassed === 0)
      return [
        depthCause(
          fragment,
          'The depth buffer already held these very depths. Clear DEPTH_BUFFER_BIT each frame, or use LEQUAL for a second pass or the far plane.',
        ),
      ];
    if (blends || !texels.isFlat(actual, this.clearTexel)) return [];
    // Failing may itself have written the value that would pass now.
    if (isStencilStale && stencil.front.fail !== 'keep') return [stencilCause(fragment)];
    return [
      because(
        'changed-later',
        'The draw left nothing, but would show if it were made now. A uniform, buffer or texture got its value only after the draw: set it before.',
      ),
    ];
  }

  /** The draw's color is in the buffer. Can it be seen there? */
  private camouflage(isCovered: (texel: number) => boolean): Cause[] {
    const { texels, actual, surface } = this;
    const { context } = this.scene;
    if (texels.isFlat(actual) && texels.some((texel) => !isCovered(texel)) && texels.isFlat(actual, this.clearTexel))
      return [
        because(
          'same-as-background',
          'The draw has the same color as the clear color, so it cannot be told from the background.',
        ),
      ];
    const isCanvas =
      context.profile.api === 'WebGL' &&
      surface.store === context.framebuffers.default.surface?.back.texels.stored?.store;
    if (
      isCanvas &&
      surface.layout.color.length > 3 &&
      !texels.some((texel) => isCovered(texel) && texels.isLit(actual, texel, texels.alpha))
    )
      return [
        because(
          'transparent',
          'The color was written with an alpha of 0, so the canvas is transparent there. Write an alpha of 1, or ask for { alpha: false }.',
        ),
      ];
    return [];
  }
}

export function withoutHindrances(state: DrawState): DrawState {
  return { ...state, fragment: unhindered(state.fragment) };
}
