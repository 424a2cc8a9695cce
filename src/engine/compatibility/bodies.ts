// The commands that only the compatibility profile has, or that take more in it. Most come in families, such as vertex2s
// to vertex4dv, so each subject gives a table of them.
import { ALL_COMMAND_NAMES } from '../../generated/compatibility/commands.js';
import { ASSEMBLY_BODIES } from './assembly/commands.js';
import { ATTRIBUTE_STACK_BODIES } from './attributes/stacks.js';
import type { Bodies, Body } from './body.js';
import { derivedBody, DIRECT_ACCESS_BODIES } from './direct-access/commands.js';
import { EVALUATOR_BODIES } from './evaluators/commands.js';
import { LIGHTING_BODIES } from './fixed-function/lighting.js';
import { RASTER_BODIES } from './fixed-function/raster.js';
import { TEXTURING_BODIES } from './fixed-function/texturing.js';
import { TRANSFORM_BODIES } from './fixed-function/transform.js';
import { FRAMEBUFFER_BODIES } from './framebuffer.js';
import { LIST_BODIES } from './lists/commands.js';
import { OLD_EXTENSION_BODIES } from './old-extensions.js';
import { PIXEL_BODIES } from './pixels/bodies.js';
import { REGISTER_SHADER_BODIES } from './register-shaders/commands.js';
import { RENDER_MODE_BODIES } from './render-modes/commands.js';
import { TEXTURE_OBJECT_BODIES } from './textures/objects.js';
import { ARRAY_BODIES, COUNTED_ARRAY_BODIES } from './vertices/arrays.js';
import { CURRENT_BODIES } from './vertices/current.js';
import { PRIMITIVE_BODIES } from './vertices/primitives.js';

const SUBJECTS: readonly Bodies[] = [
  ARRAY_BODIES,
  ASSEMBLY_BODIES,
  ATTRIBUTE_STACK_BODIES,
  COUNTED_ARRAY_BODIES,
  CURRENT_BODIES,
  DIRECT_ACCESS_BODIES,
  EVALUATOR_BODIES,
  FRAMEBUFFER_BODIES,
  OLD_EXTENSION_BODIES,
  LIGHTING_BODIES,
  LIST_BODIES,
  PIXEL_BODIES,
  PRIMITIVE_BODIES,
  RASTER_BODIES,
  REGISTER_SHADER_BODIES,
  RENDER_MODE_BODIES,
  TEXTURE_OBJECT_BODIES,
  TEXTURING_BODIES,
  TRANSFORM_BODIES,
];

const WRITTEN_OUT: Bodies = Object.assign({}, ...SUBJECTS);

/** By the command's number. */
export const BODIES: readonly Body[] = ALL_COMMAND_NAMES.map(
  (name) => WRITTEN_OUT[name] ?? derivedBody(name, WRITTEN_OUT),
);
