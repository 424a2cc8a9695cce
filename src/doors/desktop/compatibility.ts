// Everything that only a compatibility context needs. `loadCompatibility` is the one way here.
import { addConstants } from '../../engine/registry/enum-names.js';
import { ALIASES } from '../../generated/compatibility/commands.js';
import { CompatibilityEntryPoints } from '../../generated/compatibility/entry-points.js';
import * as constants from '../../generated/compatibility/extension-constants.js';

export { compatibilityProfile } from '../../engine/profiles/compatibility.js';
export { COMPATIBILITY_DECODERS } from '../../generated/compatibility/decoders.js';

/** An OpenGL compatibility profile context. It is always current for its own calls. */
export class GLCompatibilityContext extends CompatibilityEntryPoints {
  static {
    Object.defineProperty(this, 'name', { value: 'GLCompatibilityContext' });
    Object.assign(this.prototype, constants);
    addConstants(constants);
    for (const [alias, name] of ALIASES) Reflect.set(this.prototype, alias, Reflect.get(this.prototype, name));
  }
}
