// The classes that headless-gl exports, for `instanceof`.
import { contextInterface } from '../webgl/context.js';
import { realmOf } from '../webgl/realm.js';

type Scope = typeof globalThis;

const realm = realmOf(globalThis);
const named = <Name extends keyof Scope>(name: Name): Scope[Name] => realm.interface(name) as Scope[Name];

export const WebGLRenderingContext = contextInterface(realm, 1) as Scope['WebGLRenderingContext'];
export const WebGL2RenderingContext = contextInterface(realm, 2) as Scope['WebGL2RenderingContext'];
export const WebGLObject = realm.interface('WebGLObject') as new () => object;
export const WebGLActiveInfo = named('WebGLActiveInfo');
export const WebGLBuffer = named('WebGLBuffer');
export const WebGLFramebuffer = named('WebGLFramebuffer');
export const WebGLProgram = named('WebGLProgram');
export const WebGLQuery = named('WebGLQuery');
export const WebGLRenderbuffer = named('WebGLRenderbuffer');
export const WebGLSampler = named('WebGLSampler');
export const WebGLShader = named('WebGLShader');
export const WebGLShaderPrecisionFormat = named('WebGLShaderPrecisionFormat');
export const WebGLSync = named('WebGLSync');
export const WebGLTexture = named('WebGLTexture');
export const WebGLTransformFeedback = named('WebGLTransformFeedback');
export const WebGLUniformLocation = named('WebGLUniformLocation');
export const WebGLVertexArrayObject = named('WebGLVertexArrayObject');
