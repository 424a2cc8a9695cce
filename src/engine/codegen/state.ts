/** The vocabulary of the pipeline state that kernels are specialised on. */

export type CompareFunction = 'never' | 'less' | 'equal' | 'lequal' | 'greater' | 'notequal' | 'gequal' | 'always';

export type Filter = 'nearest' | 'linear';

export type Wrap = 'repeat' | 'mirroredRepeat' | 'clampToEdge' | 'clampToBorder' | 'mirrorClampToEdge' | 'clamp';

/** A channel by index, or a constant. */
export type Swizzle = 0 | 1 | 2 | 3 | 'zero' | 'one';

export type StencilOperation = 'keep' | 'zero' | 'replace' | 'incr' | 'decr' | 'invert' | 'incrWrap' | 'decrWrap';

/** GL's value less CLEAR (0x1500). Its four bits are the operation's truth table. */
export type LogicOperation = number;

export type BlendEquation = 'add' | 'subtract' | 'reverseSubtract' | 'min' | 'max';

/** As the `blend_support_` layout qualifiers spell them. */
export type AdvancedEquation =
  | 'multiply'
  | 'screen'
  | 'overlay'
  | 'darken'
  | 'lighten'
  | 'colordodge'
  | 'colorburn'
  | 'hardlight'
  | 'softlight'
  | 'difference'
  | 'exclusion'
  | 'hsl_hue'
  | 'hsl_saturation'
  | 'hsl_color'
  | 'hsl_luminosity';

export type BlendFactor =
  | 'zero'
  | 'one'
  | 'srcColor'
  | 'oneMinusSrcColor'
  | 'dstColor'
  | 'oneMinusDstColor'
  | 'srcAlpha'
  | 'oneMinusSrcAlpha'
  | 'dstAlpha'
  | 'oneMinusDstAlpha'
  | 'constantColor'
  | 'oneMinusConstantColor'
  | 'constantAlpha'
  | 'oneMinusConstantAlpha'
  | 'srcAlphaSaturate'
  | 'src1Color'
  | 'oneMinusSrc1Color'
  | 'src1Alpha'
  | 'oneMinusSrc1Alpha';

export interface BlendFunction {
  readonly equation: BlendEquation;
  readonly source: BlendFactor;
  readonly destination: BlendFactor;
}

export interface BlendState {
  readonly rgb: BlendFunction;
  readonly alpha: BlendFunction;
  /** Takes the place of both functions. */
  readonly advanced?: AdvancedEquation;
}

export type AttributeType =
  | 'byte'
  | 'unsignedByte'
  | 'short'
  | 'unsignedShort'
  | 'int'
  | 'unsignedInt'
  | 'fixed'
  | 'halfFloat'
  | 'float'
  | 'double'
  | 'int2101010'
  | 'unsignedInt2101010'
  | 'unsignedInt10f11f11f';

export interface AttributeFormat {
  readonly type: AttributeType;
  readonly size: 1 | 2 | 3 | 4;
  readonly bgra: boolean;
  /** What the shader receives: `integer` for the I commands, `double` for the L commands. */
  readonly conversion: 'float' | 'normalized' | 'integer' | 'double';
}
