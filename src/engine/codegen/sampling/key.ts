import type { TexelLayout } from '../../formats/layout.js';
import type { ImageDeclaration } from '../../ir/shader.js';
import type { CompareFunction, Filter, Swizzle, Wrap } from '../state.js';

/** All that a lookup's code depends on. Sizes, addresses and levels of detail come from the `Texture` record. */
export interface TextureKey {
  /** Equal keys have equal names. */
  readonly name: string;
  readonly layout: TexelLayout;
  readonly aspect: 'color' | 'depth' | 'stencil';
  readonly swizzle: readonly Swizzle[];
  readonly magFilter: Filter;
  readonly minFilter: Filter;
  /** `none` too when there is only one level. */
  readonly mipFilter: Filter | 'none';
  readonly wrap: readonly Wrap[];
  readonly compare: CompareFunction | null;
  readonly seamless: boolean;
  readonly anisotropic: boolean;
  readonly reduction?: 'min' | 'max';
}

export type ImageType = Pick<ImageDeclaration, 'dimension' | 'arrayed' | 'shadow' | 'result'>;

/** The coordinates that address a texel within a layer or face. */
export function axisCount({ dimension }: ImageType): number {
  return dimension === '3D' ? 3 : dimension === '1D' || dimension === 'buffer' ? 1 : 2;
}

export const hasHalves = ({ color }: TexelLayout): boolean => color[0]?.encoding === 'float' && color[0].bits === 16;

export function mayBeInfinite({ aspect, layout }: TextureKey): boolean {
  return (aspect === 'color' ? layout.color[0] : layout[aspect]!).encoding.endsWith('float');
}
