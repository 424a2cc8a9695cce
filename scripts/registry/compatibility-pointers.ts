// The pointers of the commands that only the compatibility profile has. pointers.ts says what this table is for.
import type { Size } from '../../src/engine/registry/description.js';
import { answer, image, packed, room, unpacked, values, type Row } from './facts.js';

const STIPPLE: Size = { kind: 'bitmap' };
const TABLE: Size = { kind: 'table' };

// prettier-ignore
export const COMPATIBILITY_FACTS: readonly Row[] = [
  [`fogfv fogiv lightModelfv lightModeliv lightfv lightiv materialfv materialiv texEnvfv texEnviv texGendv texGenfv texGeniv
    getLightfv getLightiv getMaterialfv getMaterialiv getTexEnvfv getTexEnviv getTexGendv getTexGenfv getTexGeniv
    getObjectParameterfvARB getObjectParameterivARB`, 'params', values('pname')],
  [`colorPointer edgeFlagPointer fogCoordPointer indexPointer interleavedArrays normalPointer secondaryColorPointer
    texCoordPointer vertexPointer colorPointerEXT edgeFlagPointerEXT indexPointerEXT normalPointerEXT texCoordPointerEXT
    vertexPointerEXT`, 'pointer', { size: { kind: 'vertices' }, buffer: 'ARRAY_BUFFER' }],
  ['drawPixels', 'pixels', unpacked(image('width height'))],
  ['bitmap', 'bitmap', unpacked({ kind: 'bitmap', extent: ['width', 'height'] })],
  ['polygonStipple', 'mask', unpacked(STIPPLE)],
  ['getPolygonStipple', 'mask', packed(STIPPLE)],
  ['getnPolygonStipple', 'pattern', packed(STIPPLE, true)],
  ['pixelMapfv pixelMapuiv pixelMapusv', 'values', unpacked({ kind: 'table', count: 'mapsize' })],
  ['getPixelMapfv getPixelMapuiv getPixelMapusv', 'values', packed(TABLE)],
  ['getnPixelMapfv getnPixelMapuiv getnPixelMapusv', 'values', packed(TABLE, true)],
  ['map1d map1f', 'points', { size: { kind: 'controlPoints', strides: ['stride'], orders: ['order'] } }],
  ['map2d map2f', 'points', { size: { kind: 'controlPoints', strides: ['ustride', 'vstride'], orders: ['uorder', 'vorder'] } }],
  ['getMapdv getMapfv getMapiv', 'v', { size: TABLE }],
  ['getnMapdv getnMapfv getnMapiv', 'v', { size: TABLE, ...room('bufSize', 'bytes') }],
  ['callLists', 'lists', { size: { kind: 'listNames', count: 'n', type: 'type' } }],
  ['feedbackBuffer selectBuffer', 'buffer', { size: { kind: 'results', count: 'size' } }],
  ['areTexturesResident', 'residences', { size: { kind: 'results', count: 'n' } }],
  ['getInfoLogARB', 'infoLog', answer('maxLength')],
  ['getAttachedObjectsARB', 'obj', answer('maxCount')],
  ['getFramebufferParameterivEXT', 'params', values('pname')],
  ['getVertexArrayIntegervEXT getVertexArrayIntegeri_vEXT', 'param', values('pname')],
  ['getProgramStringARB', 'string', { size: TABLE }],
];

// prettier-ignore
export const COMPATIBILITY_VALUE_COUNTS: Readonly<Record<string, number>> = {
  MAP1_GRID_DOMAIN: 2, MAP2_GRID_SEGMENTS: 2,
  COLOR_INDEXES: 3, CURRENT_NORMAL: 3, POINT_DISTANCE_ATTENUATION: 3, SPOT_DIRECTION: 3,
  ACCUM_CLEAR_VALUE: 4, AMBIENT: 4, AMBIENT_AND_DIFFUSE: 4, CURRENT_COLOR: 4, CURRENT_RASTER_COLOR: 4,
  CURRENT_RASTER_POSITION: 4, CURRENT_RASTER_SECONDARY_COLOR: 4, CURRENT_RASTER_TEXTURE_COORDS: 4,
  CURRENT_SECONDARY_COLOR: 4, CURRENT_TEXTURE_COORDS: 4, DIFFUSE: 4, EMISSION: 4, EYE_PLANE: 4, FOG_COLOR: 4,
  LIGHT_MODEL_AMBIENT: 4, MAP2_GRID_DOMAIN: 4, OBJECT_PLANE: 4, POSITION: 4, SPECULAR: 4, TEXTURE_ENV_COLOR: 4,
  MODELVIEW_MATRIX: 16, PROJECTION_MATRIX: 16, TEXTURE_MATRIX: 16, TRANSPOSE_MODELVIEW_MATRIX: 16,
  TRANSPOSE_PROJECTION_MATRIX: 16, TRANSPOSE_TEXTURE_MATRIX: 16, CURRENT_MATRIX_ARB: 16, TRANSPOSE_CURRENT_MATRIX_ARB: 16,
  PROGRAM_MATRIX_EXT: 16, TRANSPOSE_PROGRAM_MATRIX_EXT: 16,
};
