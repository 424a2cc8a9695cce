// Everything that only an OpenGL ES context needs. `loadEs` is the one way here.
import { addConstants } from '../../engine/registry/enum-names.js';
import * as constants from '../../generated/es/constants.js';
import { EsEntryPoints } from '../../generated/es/entry-points.js';
import { ES_ALIASES } from '../../generated/es/tables.js';

export { esProfile } from '../../engine/profiles/es.js';

/** An OpenGL ES context. It is always current for its own calls. */
export class GLESContext extends EsEntryPoints {
  static {
    Object.defineProperty(this, 'name', { value: 'GLESContext' });
    Object.assign(this.prototype, constants);
    addConstants(constants);
    for (const [alias, name] of ES_ALIASES) Reflect.set(this.prototype, alias, Reflect.get(this.prototype, name));
  }
}
