/** Where the built-in variables that pass between stages lie in a stage's record. */
import { FragmentSlot, PatchSlot, Slot } from '../../ir/shader.js';

const SLOTS: Record<string, number> = {
  gl_Position: Slot.position,
  gl_PointSize: Slot.pointSize,
  gl_ClipDistance: Slot.clipDistance,
  gl_CullDistance: Slot.cullDistance,
  gl_Layer: Slot.layer,
  gl_ViewportIndex: Slot.viewportIndex,
  gl_PrimitiveID: Slot.primitiveId,
  gl_TessLevelOuter: PatchSlot.outerLevel,
  gl_TessLevelInner: PatchSlot.innerLevel,
  gl_FragDepth: FragmentSlot.depth,
  gl_FragDepthEXT: FragmentSlot.depth,
  gl_SampleMask: FragmentSlot.sampleMask,
  gl_FragColor: FragmentSlot.color,
  gl_FragData: FragmentSlot.color,
  gl_SecondaryFragColorEXT: FragmentSlot.secondColor,
  gl_SecondaryFragDataEXT: FragmentSlot.secondColor,
};

export function builtinSlot(name: string): number {
  return SLOTS[name];
}
