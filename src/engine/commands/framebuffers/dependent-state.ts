import * as GL from '../../../generated/constants.js';
import type { Format } from '../../formats/format.js';
import type { Context } from '../../model/context.js';
import { DefaultFramebuffer } from '../../model/pixels/default-framebuffer.js';
import { framebufferStatus } from '../../model/pixels/framebuffer-completeness.js';
import type { Framebuffer } from '../../model/pixels/framebuffer.js';
import { fail } from '../../model/rule.js';
import { framebufferRules } from '../../model/rules/framebuffer.js';

function readFormat(context: Context, framebuffer: Framebuffer): Format {
  const isComplete = framebufferStatus(context, framebuffer).status === GL.FRAMEBUFFER_COMPLETE;
  const image = isComplete ? framebuffer.colorImage(framebuffer.readBuffer) : undefined;
  return image?.format ?? fail(framebufferRules.nothingToRead, { framebuffer, what: 'complete color buffer' });
}

/** Table 23.73: the values that follow from a framebuffer, by `pname`. */
export const FRAMEBUFFER_DEPENDENT: Record<
  number,
  ((context: Context, framebuffer: Framebuffer) => number) | undefined
> = {
  [GL.DOUBLEBUFFER]: (_, framebuffer) =>
    Number(framebuffer instanceof DefaultFramebuffer && framebuffer.surface !== null && !framebuffer.lacks(GL.BACK)),
  [GL.STEREO]: () => GL.FALSE,
  [GL.SAMPLES]: (context, framebuffer) => framebufferStatus(context, framebuffer).samples,
  [GL.SAMPLE_BUFFERS]: (context, framebuffer) => Number(framebufferStatus(context, framebuffer).samples > 0),
  [GL.IMPLEMENTATION_COLOR_READ_FORMAT]: (context, framebuffer) => readFormat(context, framebuffer).clientFormat,
  [GL.IMPLEMENTATION_COLOR_READ_TYPE]: (context, framebuffer) => readFormat(context, framebuffer).clientType,
};
