/** Runs a fragment shader on a quad, and gives it its inputs. */
import { FragmentValues, Primitive } from '../../abi/records.js';
import type { Value } from '../../ir/ir.js';
import { STAGE } from '../../ir/shader-builder.js';
import type { SystemValue } from '../../ir/shader.js';
import { completeColor, decodeColor, isInteger } from '../pixel/channels.js';
import type { Offset } from './interpolation.js';
import type { QuadView } from './quad.js';
import { AttachmentIndex } from './quad.js';

/** Where the invocation itself stands in its pixel. */
function position(view: QuadView): Offset {
  return view.pass.perSample ? view.offsetOf(view.pass.samples[0]) : view.interpolator.center;
}

/** The centre if it is safe, and otherwise the first sample that is covered. */
function centroid(view: QuadView, rasterized: Value[]): Offset {
  const { b, pass, interpolator } = view;
  if (pass.perSample || !pass.key.multisample) return position(view);
  const isWhole = rasterized.reduce((all, lanes) => b.and(all, lanes));
  const [x, y] = [0, 1].map((axis) =>
    pass.samples.reduceRight(
      (later, sample, index) => b.select(rasterized[index], view.offsetOf(sample)[axis], later),
      interpolator.center[axis],
    ),
  );
  return [b.andNot(x, isWhole), b.andNot(y, isWhole)];
}

function fragCoord(view: QuadView, component: number): Value {
  const { b, interpolator } = view;
  const layout = view.pass.kernel.shader.fragment!;
  const offset = position(view);
  if (component === 2) return view.boundDepth(interpolator.depth(offset));
  if (component === 3) return interpolator.inverseW(offset);
  let value = b.fadd(interpolator.pixel(component as 0 | 1), offset[component]);
  if (component === 1 && layout.originUpperLeft) value = b.fsub(b.broadcast(view.values, FragmentValues.height), value);
  return layout.pixelCenterInteger ? b.fsub(value, 0.5) : value;
}

function storedColor(view: QuadView, drawBuffer: number): Value[] {
  const { b, pass } = view;
  const layout = pass.key.colors[drawBuffer]?.layout;
  if (!layout) return [0, 0, 0, 0].map((zero) => b.int(zero));
  const words = view.memory(layout, AttachmentIndex.color + drawBuffer, pass.samples[0]).load();
  return completeColor(b, decodeColor(b, words, layout), isInteger(layout.color[0]));
}

function systemValue(view: QuadView, rasterized: Value[], name: SystemValue, component: number): Value | undefined {
  const { b, interpolator } = view;
  switch (name) {
    case 'fragCoord':
      return fragCoord(view, component);
    case 'storedColor':
      return storedColor(view, component >> 2)[component & 3];
    case 'frontFacing':
      return b.not(interpolator.field(Primitive.back));
    case 'pointCoord':
      return b.fadd(interpolator.screenWeight(component, position(view)), 0.5);
    case 'helperInvocation':
      return b.not(view.anyCovered());
    case 'sampleId':
      return b.splat(view.pass.samples[0]);
    case 'samplePosition':
      return b.fadd(position(view)[component], 0.5);
    case 'sampleMaskIn': {
      const covered = (view.pass.kernel.shader.fragment!.postDepthCoverage ? view.covered : rasterized).reduce(
        (bits, lanes, index) => b.or(bits, b.and(lanes, view.sampleBit(index))),
        b.int(0),
      );
      // §15.2.2: without multisample rasterization, a fragment has one sample.
      if (!view.pass.key.multisample) return b.and(b.ine(covered, 0), 1);
      // §14.9.3: sample coverage and the sample mask apply before the shader.
      return view.pass.key.masksSamples ? b.and(covered, b.broadcast(view.values, FragmentValues.sampleMask)) : covered;
    }
    case 'primitiveId':
      return interpolator.field(Primitive.id);
    case 'layer':
      return interpolator.field(Primitive.layer);
    case 'viewportIndex':
      return interpolator.field(Primitive.viewport);
  }
  return undefined;
}

/** Returns the lanes that did not discard. `rasterized` is the coverage before any test. */
export function shadeQuad(view: QuadView, rasterized: Value[]): Value {
  const { b, interpolator } = view;
  const { kernel, key } = view.pass;
  const survivors = b.variable(b.bool(true));
  b.block((end) =>
    kernel.runShader(view.anyCovered(), {
      systemValue: (name, component) => systemValue(view, rasterized, name, component),
      operation({ operation, immediate, data }, args) {
        if (operation === STAGE.discard) {
          b.set(survivors, b.bool(false));
          b.exit(end);
          return null;
        }
        if (operation !== STAGE.input && operation !== STAGE.interpolate) return undefined;
        const at = data ?? kernel.shader.fragment!.interpolation[immediate]?.at;
        let offset = at === 'centroid' ? centroid(view, rasterized) : position(view);
        if (data === 'sample' && key.multisample) offset = interpolator.sampleOffset(args[0]);
        if (data === 'offset') offset = [args[0], args[1]];
        return interpolator.varying(immediate, offset);
      },
    }),
  );
  return b.get(survivors);
}
