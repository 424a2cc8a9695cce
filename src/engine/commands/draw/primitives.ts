// Which primitive modes the stages in use can take (§11.2, §11.3.1, §13.3.2).
import * as GL from '../../../generated/constants.js';
import type { Executable } from '../../device/types.js';
import type { Context } from '../../model/context.js';
import { fail } from '../../model/rule.js';
import { commonRules } from '../../model/rules/common.js';
import { drawRules as rules } from '../../model/rules/draw.js';
import { feedbackRules } from '../../model/rules/transform-feedback.js';
import { GEOMETRY_INPUTS } from '../programs/program-queries.js';

const GEOMETRY_OUTPUTS = { points: GL.POINTS, lineStrip: GL.LINES, triangleStrip: GL.TRIANGLES };

/** The separate primitives that a mode is assembled into. */
function primitiveOf(mode: number): number {
  if (mode === GL.LINE_LOOP || mode === GL.LINE_STRIP) return GL.LINES;
  if (mode >= GL.TRIANGLE_STRIP && mode <= GL.POLYGON) return GL.TRIANGLES;
  if (mode === GL.LINE_STRIP_ADJACENCY) return GL.LINES_ADJACENCY;
  return mode === GL.TRIANGLE_STRIP_ADJACENCY ? GL.TRIANGLES_ADJACENCY : mode;
}

function afterTessellation(executable: Executable | undefined, mode: number): number {
  const tessellation = executable?.tessEvaluation?.shader.tessEvaluation;
  if (!tessellation) return primitiveOf(mode);
  return tessellation.pointMode ? GL.POINTS : tessellation.domain === 'isolines' ? GL.LINES : GL.TRIANGLES;
}

/** POINTS, LINES or TRIANGLES. */
export function rasterizedPrimitive(executable: Executable | undefined, mode: number): number {
  const geometry = executable?.geometry?.shader.geometry;
  const primitive = geometry ? GEOMETRY_OUTPUTS[geometry.output] : afterTessellation(executable, mode);
  if (primitive === GL.LINES_ADJACENCY) return GL.LINES;
  return primitive === GL.TRIANGLES_ADJACENCY ? GL.TRIANGLES : primitive;
}

export function requireMode(context: Context, mode: number): void {
  if (mode <= GL.TRIANGLE_FAN || (mode <= GL.POLYGON && context.behaviors.hasQuads)) return;
  if (mode < GL.LINES_ADJACENCY || mode > GL.PATCHES) fail(rules.badMode, { mode });
  if (mode === GL.PATCHES && !context.behaviors.hasPatches) {
    fail(commonRules.enumTooNew, { parameter: 'mode', name: 'PATCHES', needed: 40, profile: context.profile });
  }
}

export function requireModeFits(context: Context, executable: Executable | undefined, mode: number): void {
  const tessellation = executable?.tessEvaluation?.shader.tessEvaluation;
  const geometry = executable?.geometry?.shader.geometry;
  let drawn = afterTessellation(executable, mode);
  if (mode !== GL.PATCHES && (tessellation || executable?.tessControl)) fail(rules.needsPatches, { mode });
  if (mode === GL.PATCHES && !tessellation) fail(rules.needsTessellation);
  if (geometry) {
    const expected = GEOMETRY_INPUTS[geometry.inputVertices];
    if (drawn !== expected) fail(rules.wrongGeometryInput, { expected, given: drawn });
    drawn = GEOMETRY_OUTPUTS[geometry.output];
  }
  const feedback = context.feedback.binding.object;
  if (!feedback.recording) return;
  const capture = feedback.capture!;
  if (drawn !== capture.mode) fail(feedbackRules.wrongPrimitive, { feedback, mode: capture.mode, drawn });
  if (context.programs.lastVertexProgram?.image !== capture.image) fail(feedbackRules.otherProgram, { feedback });
}
