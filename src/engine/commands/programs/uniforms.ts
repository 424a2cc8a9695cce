// §7.6.1: the uniform commands, which differ only in the shape of value that they load.
import { integers64, matrices, scalars, vectors } from './uniform-loading.js';

export const [uniform1f, programUniform1f] = scalars('float', 1);
export const [uniform2f, programUniform2f] = scalars('float', 2);
export const [uniform3f, programUniform3f] = scalars('float', 3);
export const [uniform4f, programUniform4f] = scalars('float', 4);
export const [uniform1fv, programUniform1fv] = vectors('float', 1);
export const [uniform2fv, programUniform2fv] = vectors('float', 2);
export const [uniform3fv, programUniform3fv] = vectors('float', 3);
export const [uniform4fv, programUniform4fv] = vectors('float', 4);
export const [uniformMatrix2fv, programUniformMatrix2fv] = matrices('float', 2, 2);
export const [uniformMatrix2x3fv, programUniformMatrix2x3fv] = matrices('float', 2, 3);
export const [uniformMatrix2x4fv, programUniformMatrix2x4fv] = matrices('float', 2, 4);
export const [uniformMatrix3x2fv, programUniformMatrix3x2fv] = matrices('float', 3, 2);
export const [uniformMatrix3fv, programUniformMatrix3fv] = matrices('float', 3, 3);
export const [uniformMatrix3x4fv, programUniformMatrix3x4fv] = matrices('float', 3, 4);
export const [uniformMatrix4x2fv, programUniformMatrix4x2fv] = matrices('float', 4, 2);
export const [uniformMatrix4x3fv, programUniformMatrix4x3fv] = matrices('float', 4, 3);
export const [uniformMatrix4fv, programUniformMatrix4fv] = matrices('float', 4, 4);

export const [uniform1d, programUniform1d] = scalars('double', 1);
export const [uniform2d, programUniform2d] = scalars('double', 2);
export const [uniform3d, programUniform3d] = scalars('double', 3);
export const [uniform4d, programUniform4d] = scalars('double', 4);
export const [uniform1dv, programUniform1dv] = vectors('double', 1);
export const [uniform2dv, programUniform2dv] = vectors('double', 2);
export const [uniform3dv, programUniform3dv] = vectors('double', 3);
export const [uniform4dv, programUniform4dv] = vectors('double', 4);
export const [uniformMatrix2dv, programUniformMatrix2dv] = matrices('double', 2, 2);
export const [uniformMatrix2x3dv, programUniformMatrix2x3dv] = matrices('double', 2, 3);
export const [uniformMatrix2x4dv, programUniformMatrix2x4dv] = matrices('double', 2, 4);
export const [uniformMatrix3x2dv, programUniformMatrix3x2dv] = matrices('double', 3, 2);
export const [uniformMatrix3dv, programUniformMatrix3dv] = matrices('double', 3, 3);
export const [uniformMatrix3x4dv, programUniformMatrix3x4dv] = matrices('double', 3, 4);
export const [uniformMatrix4x2dv, programUniformMatrix4x2dv] = matrices('double', 4, 2);
export const [uniformMatrix4x3dv, programUniformMatrix4x3dv] = matrices('double', 4, 3);
export const [uniformMatrix4dv, programUniformMatrix4dv] = matrices('double', 4, 4);

export const [uniform1i, programUniform1i] = scalars('int', 1);
export const [uniform2i, programUniform2i] = scalars('int', 2);
export const [uniform3i, programUniform3i] = scalars('int', 3);
export const [uniform4i, programUniform4i] = scalars('int', 4);
export const [uniform1iv, programUniform1iv] = vectors('int', 1);
export const [uniform2iv, programUniform2iv] = vectors('int', 2);
export const [uniform3iv, programUniform3iv] = vectors('int', 3);
export const [uniform4iv, programUniform4iv] = vectors('int', 4);

export const [uniform1ui, programUniform1ui] = scalars('uint', 1);
export const [uniform2ui, programUniform2ui] = scalars('uint', 2);
export const [uniform3ui, programUniform3ui] = scalars('uint', 3);
export const [uniform4ui, programUniform4ui] = scalars('uint', 4);
export const [uniform1uiv, programUniform1uiv] = vectors('uint', 1);
export const [uniform2uiv, programUniform2uiv] = vectors('uint', 2);
export const [uniform3uiv, programUniform3uiv] = vectors('uint', 3);
export const [uniform4uiv, programUniform4uiv] = vectors('uint', 4);

export const [uniform1i64, programUniform1i64, uniform1i64v, programUniform1i64v] = integers64('int64_t', 1);
export const [uniform2i64, programUniform2i64, uniform2i64v, programUniform2i64v] = integers64('int64_t', 2);
export const [uniform3i64, programUniform3i64, uniform3i64v, programUniform3i64v] = integers64('int64_t', 3);
export const [uniform4i64, programUniform4i64, uniform4i64v, programUniform4i64v] = integers64('int64_t', 4);
export const [uniform1ui64, programUniform1ui64, uniform1ui64v, programUniform1ui64v] = integers64('uint64_t', 1);
export const [uniform2ui64, programUniform2ui64, uniform2ui64v, programUniform2ui64v] = integers64('uint64_t', 2);
export const [uniform3ui64, programUniform3ui64, uniform3ui64v, programUniform3ui64v] = integers64('uint64_t', 3);
export const [uniform4ui64, programUniform4ui64, uniform4ui64v, programUniform4ui64v] = integers64('uint64_t', 4);
