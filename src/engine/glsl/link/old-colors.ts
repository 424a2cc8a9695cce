/** GLSL 1.30 §4.3.7: the colors of fixed function are interpolated in one way on both sides of the rasterizer. */
import { failLink } from './errors.js';
import type { LinkableStage } from './linkable.js';

export function checkColorInterpolation(producer: LinkableStage, fragment: LinkableStage): void {
  // Generated code gives them the shade model's qualifier, after the program's own link has been checked.
  if ([...producer.units, ...fragment.units].some(({ language }) => language.options.generated)) return;
  for (const output of producer.globals) {
    const name = /^gl_(?:Front|Back)(\w*Color)$/.exec(output.name)?.[1];
    const input = name && output.written && fragment.globals.find((each) => each.name === `gl_${name}` && each.used);
    if (input && input.qualifiers.interpolation !== output.qualifiers.interpolation)
      failLink(`${output.name} and ${input.name} must be redeclared with the same interpolation qualifier, or neither`);
  }
}
