// §8.2, §8.3, §8.10 and §8.11.2: every form of setting and querying texture and sampler parameters.
import * as GL from '../../../generated/constants.js';
import type { Context } from '../../model/context.js';
import { TARGET_BUFFER } from '../../model/pixels/texture-target.js';
import {
  convertParameter,
  getSamplerParameter,
  getTextureParameter,
  isAlreadySet,
  setSamplerParameter,
  setTextureParameter,
  type ParameterType,
} from './parameter-state.js';
import { boundTexture, namedTexture, type TargetFilter } from './select.js';
import { obtainSampler } from './units.js';

type Setter = (context: Context, which: number, pname: number, values: number | ArrayLike<number>) => void;
type Getter = (context: Context, which: number, pname: number) => number[];

const hasParameters: TargetFilter = (target) => target !== TARGET_BUFFER;

function textureSetter(find: typeof boundTexture, type: ParameterType): Setter {
  return (context, which, pname, values) =>
    setTextureParameter(context, find(context, which, hasParameters), pname, { type, values }, find === namedTexture);
}

function textureGetter(find: typeof boundTexture, type: ParameterType): Getter {
  return (context, which, pname) => {
    const texture = find(context, which, hasParameters);
    const { imageHook } = context.profile;
    if (imageHook && pname === GL.TEXTURE_BORDER_COLOR && !type.startsWith('pure'))
      return convertParameter(imageHook.queriedColor(context, texture.sampling.borderColor), pname, type);
    const added = imageHook?.getParameter(texture, pname, type !== 'float');
    return added ?? convertParameter(getTextureParameter(texture, pname), pname, type);
  };
}

function samplerSetter(type: ParameterType): Setter {
  return (context, name, pname, values) => {
    const sampler = obtainSampler(context, name);
    if (isAlreadySet(sampler.sampling, pname, { type, values })) return;
    setSamplerParameter(context, sampler.sampling, pname, { type, values });
    sampler.changed();
  };
}

function samplerGetter(type: ParameterType): Getter {
  return (context, name, pname) =>
    convertParameter(getSamplerParameter(obtainSampler(context, name).sampling, pname), pname, type);
}

export const texParameterf = textureSetter(boundTexture, 'float');
export const texParameterfv = textureSetter(boundTexture, 'float');
export const texParameteri = textureSetter(boundTexture, 'int');
export const texParameteriv = textureSetter(boundTexture, 'int');
export const texParameterIiv = textureSetter(boundTexture, 'pureInt');
export const texParameterIuiv = textureSetter(boundTexture, 'pureUint');
export const getTexParameterfv = textureGetter(boundTexture, 'float');
export const getTexParameteriv = textureGetter(boundTexture, 'int');
export const getTexParameterIiv = textureGetter(boundTexture, 'pureInt');
export const getTexParameterIuiv = textureGetter(boundTexture, 'pureUint');

export const textureParameterf = textureSetter(namedTexture, 'float');
export const textureParameterfv = textureSetter(namedTexture, 'float');
export const textureParameteri = textureSetter(namedTexture, 'int');
export const textureParameteriv = textureSetter(namedTexture, 'int');
export const textureParameterIiv = textureSetter(namedTexture, 'pureInt');
export const textureParameterIuiv = textureSetter(namedTexture, 'pureUint');
export const getTextureParameterfv = textureGetter(namedTexture, 'float');
export const getTextureParameteriv = textureGetter(namedTexture, 'int');
export const getTextureParameterIiv = textureGetter(namedTexture, 'pureInt');
export const getTextureParameterIuiv = textureGetter(namedTexture, 'pureUint');

export const samplerParameterf = samplerSetter('float');
export const samplerParameterfv = samplerSetter('float');
export const samplerParameteri = samplerSetter('int');
export const samplerParameteriv = samplerSetter('int');
export const samplerParameterIiv = samplerSetter('pureInt');
export const samplerParameterIuiv = samplerSetter('pureUint');
export const getSamplerParameterfv = samplerGetter('float');
export const getSamplerParameteriv = samplerGetter('int');
export const getSamplerParameterIiv = samplerGetter('pureInt');
export const getSamplerParameterIuiv = samplerGetter('pureUint');
