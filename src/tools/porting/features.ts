// What the core profile removed (OpenGL 4.6 §E.2.2), grouped by what replaces it.

export interface Feature {
  readonly title: string;
  readonly replacement: string;
  /** These match whole names. The first feature that matches takes the name. */
  readonly commands?: string;
  readonly enums?: string;
  readonly builtIns?: string;
}

/** The keys are stable: `--json` gives them. */
export const FEATURES = {
  'display-lists': {
    title: 'display lists',
    replacement: 'Keep the geometry in a buffer and a vertex array, and make the other calls from a function.',
    commands: '(new|end|call|delete|gen|is)Lists? listBase',
    enums: '(MAX_)?LIST_.* DISPLAY_LIST',
  },
  'conventional-arrays': {
    title: 'conventional vertex arrays',
    replacement: 'Put the data in a buffer, and describe it with vertexAttribPointer and enableVertexAttribArray.',
    commands: '.*Pointer .*ClientState interleavedArrays clientActiveTexture arrayElement (un)?lockArraysEXT',
    enums: '.*_ARRAY(_.*)? CLIENT_ACTIVE_TEXTURE ARRAY_ELEMENT_.*',
  },
  'raster-position': {
    title: 'pixel rectangles and bitmaps',
    replacement: 'Put the image or font in a texture and draw triangles. To copy pixels, use blitFramebuffer.',
    commands: '(raster|window)Pos.* bitmap (draw|copy)Pixels pixelZoom',
    enums: 'CURRENT_RASTER_.* ZOOM_. BITMAP',
  },
  'color-index': {
    title: 'colour indices',
    replacement: 'Look the colour up in a texture or a uniform array.',
    commands: 'index.* clearIndex',
    enums: 'INDEX_(LOGIC_OP|CLEAR_VALUE|WRITEMASK|MODE|BITS) (CURRENT|COLOR)_INDEX LOGIC_OP RGBA_MODE',
  },
  'edge-flags': {
    title: 'edge flags',
    replacement: 'Draw the edges that should show as LINES.',
    commands: 'edgeFlagv?',
    enums: 'EDGE_FLAG',
  },
  'immediate-mode': {
    title: 'immediate mode',
    replacement: 'Put the vertices in a buffer, describe them with vertexAttribPointer, and call drawArrays.',
    commands: 'begin end rect.v? (vertex|normal|color|secondaryColor|texCoord|multiTexCoord)P?\\d.* fogCoord.v?',
    enums: 'CURRENT_(COLOR|NORMAL|TEXTURE_COORDS|SECONDARY_COLOR|FOG_COORD.*)',
  },
  quads: {
    title: 'quads and polygons',
    replacement: 'Draw QUADS as TRIANGLES, QUAD_STRIP as TRIANGLE_STRIP and POLYGON as TRIANGLE_FAN.',
  },
  'assembly-programs': {
    title: 'assembly programs',
    replacement: 'Rewrite them in GLSL, with uniforms for their parameters.',
    commands: '.*[pP]rogram.*ARB',
    enums: '(VERTEX|FRAGMENT)_PROGRAM_ARB (MAX_)?PROGRAM_.*_ARB',
  },
  matrices: {
    title: 'matrix stacks',
    replacement: 'Work out the matrices in the program, and give them to the vertex shader with uniformMatrix4fv.',
    commands: '.*[mM]atrix.* loadIdentity frustum ortho (rotate|scale|translate).',
    enums: '.*MATRIX.* (MAX_)?(MODELVIEW|PROJECTION|TEXTURE)_STACK_DEPTH',
    builtIns: 'gl_.*Matrix.* gl_NormalScale',
  },
  lighting: {
    title: 'lighting and materials',
    replacement: 'Light in a shader, with uniforms for the lights and the material. Call normalize there too.',
    commands: '(getL|l)ight.* (getM|m)aterial.* colorMaterial',
    enums: '(MAX_)?LIGHT.* COLOR_MATERIAL.* NORMALIZE RESCALE_NORMAL COLOR_SUM VERTEX_PROGRAM_TWO_SIDE',
    builtIns: 'gl_.*(Light|Material).*',
  },
  'shade-model': {
    title: 'the shade model',
    replacement: 'Outputs are smooth unless they are declared flat.',
    commands: 'shadeModel',
    enums: 'SHADE_MODEL',
  },
  fog: {
    title: 'fog',
    replacement: 'Mix in the fog colour in the fragment shader.',
    commands: 'fog.v?',
    enums: 'FOG(_.*)?',
    builtIns: 'gl_Fog',
  },
  'generated-coordinates': {
    title: 'generated texture coordinates',
    replacement: 'Work them out in the vertex shader.',
    commands: '(getT|t)exGen.*',
    enums: 'TEXTURE_GEN_.',
    builtIns: 'gl_(Eye|Object)Plane.',
  },
  'texture-environment': {
    title: 'fixed-function texturing',
    replacement: 'Sample and combine textures in the fragment shader. A texture target needs no enable.',
    commands: '(getT|t)exEnv.*',
    enums: 'MAX_TEXTURE_(UNITS|COORDS)',
    builtIns: 'gl_TextureEnvColor',
  },
  'clip-planes': {
    title: 'clip planes',
    replacement: 'Write gl_ClipDistance in the vertex shader, and go on enabling CLIP_DISTANCE0 and the rest.',
    commands: '(getC|c)lipPlane',
    builtIns: 'gl_Clip(Plane|Vertex)',
  },
  'alpha-test': {
    title: 'the alpha test',
    replacement: 'Compare alpha in the fragment shader, and discard.',
    commands: 'alphaFunc',
    enums: 'ALPHA_TEST.*',
  },
  stipple: {
    title: 'stipple',
    replacement: 'Discard fragments by gl_FragCoord, or by their distance along the line.',
    commands: '.*Stipple',
    enums: '.*_STIPPLE.*',
  },
  points: {
    title: 'smooth and attenuated points, and the switch for sprites',
    replacement:
      'Every point is a sprite. Set gl_PointSize in the vertex shader, and shape the point by gl_PointCoord.',
    enums: 'POINT_(SMOOTH.*|SPRITE|SIZE_M..|DISTANCE_ATTENUATION) ALIASED_POINT_SIZE_RANGE',
    builtIns: 'gl_Point',
  },
  evaluators: {
    title: 'evaluators',
    replacement: 'Evaluate the curve or surface in the program, or in a tessellation shader.',
    commands: 'map(Grid)?\\d. eval.* getn?Map.*',
    enums: 'MAP[12]_.* AUTO_NORMAL MAX_EVAL_ORDER',
  },
  selection: {
    title: 'selection and feedback',
    replacement:
      'To pick, draw each object in a colour of its own and call readPixels. For vertices, use transform feedback.',
    commands: '(feedback|select)Buffer renderMode .*Names? passThrough',
    enums: 'RENDER_MODE (FEEDBACK|SELECTION)_BUFFER_.* (MAX_)?NAME_STACK_DEPTH',
  },
  accumulation: {
    title: 'the accumulation buffer',
    replacement: 'Blend into a floating-point texture of a framebuffer.',
    commands: 'accum clearAccum',
    enums: 'ACCUM_.*',
  },
  'attribute-stacks': {
    title: 'attribute stacks',
    replacement: 'Set the state that each draw needs, or save it with get* and restore it.',
    commands: '(push|pop)(Client)?Attrib',
    enums: '.*ATTRIB_STACK_DEPTH',
  },
  'pixel-transfer': {
    title: 'pixel transfer modes',
    replacement: 'Convert the pixels in the program or in a shader.',
    commands: 'pixelTransfer. (getn?P|p)ixelMap.*',
    enums: '.*PIXEL_MAP_.* MAP_(COLOR|STENCIL) INDEX_(SHIFT|OFFSET) (RED|GREEN|BLUE|ALPHA|DEPTH)_(SCALE|BIAS)',
  },
  'old-formats': {
    title: 'alpha, luminance, intensity and numbered formats',
    replacement: 'Use R8, RG8, RGB8 or RGBA8, and set TEXTURE_SWIZZLE_RGBA to spread the channels.',
    enums: '.*(LUMINANCE|INTENSITY).* (COMPRESSED_)?ALPHA(\\d+|_INTEGER)? DEPTH_TEXTURE_MODE',
  },
  'clamp-wrap': {
    title: 'the wrap mode CLAMP',
    replacement: 'Use CLAMP_TO_EDGE, or CLAMP_TO_BORDER if the border colour should show.',
  },
  borders: {
    title: 'texture borders',
    replacement: 'Give a border of 0, and use CLAMP_TO_BORDER or a larger image.',
    enums: 'TEXTURE_BORDER',
  },
  'automatic-mipmaps': {
    title: 'automatic mipmaps',
    replacement: 'Call generateMipmap after each upload.',
    enums: 'GENERATE_MIPMAP.*',
  },
  residency: {
    title: 'texture priorities',
    replacement: 'Leave these calls out.',
    commands: 'areTexturesResident prioritizeTextures',
    enums: 'TEXTURE_(PRIORITY|RESIDENT)',
  },
  'color-clamping': {
    title: 'clamping of vertex and fragment colours',
    replacement: 'Call clamp in the shader.',
    enums: 'CLAMP_(VERTEX|FRAGMENT)_COLOR',
  },
  'framebuffer-bits': {
    title: "queries of the framebuffer's bits",
    replacement: 'Use getFramebufferAttachmentParameteriv.',
    enums: '(RED|GREEN|BLUE|ALPHA|DEPTH|STENCIL)_BITS',
  },
  'auxiliary-buffers': {
    title: 'auxiliary buffers',
    replacement: 'Use a framebuffer object.',
    enums: 'AUX.*',
  },
  'old-extensions': {
    title: 'old extensions, such as ARB_shader_objects and EXT_direct_state_access',
    replacement: 'Use the core commands, such as deleteShader, getProgramiv, bindFramebuffer and namedBufferData.',
    commands: '.*(ARB|ATI|EXT|NV)',
  },
  'old-hints': {
    title: 'the perspective hint',
    replacement: 'Leave it out: interpolation is always correct.',
    enums: 'PERSPECTIVE_CORRECTION_HINT',
  },
  'other-state': {
    title: 'other removed state',
    replacement: 'The core profile has nothing like it.',
    enums: '.*',
  },
  'built-in-variables': {
    title: "GLSL's built-in attributes and varyings",
    replacement: 'Declare inputs and outputs of your own.',
    builtIns: '.*',
  },
  'old-glsl': {
    title: 'GLSL before 1.40, or its compatibility profile',
    replacement:
      'Use #version 150 or later: in and out for attribute and varying, texture for texture2D, and an output for gl_FragColor.',
  },
  'no-vertex-shader': {
    title: 'drawing with no vertex shader',
    replacement: 'Write one that sets gl_Position.',
  },
  'no-fragment-shader': {
    title: 'drawing with no fragment shader',
    replacement: 'Write one that outputs the colour.',
  },
  'default-vertex-array': {
    title: 'vertex array 0',
    replacement: 'Make a vertex array with genVertexArrays, and bind it first.',
  },
  'client-memory': {
    title: "vertices or indices in the program's memory",
    replacement: 'Copy them into a buffer with bufferData, and pass offsets.',
  },
  'own-names': {
    title: 'names that were never generated',
    replacement: 'Get each name from genTextures or genBuffers.',
  },
  'polygon-mode-faces': {
    title: 'a polygon mode for one face',
    replacement: 'Use FRONT_AND_BACK, and draw twice with culling if the faces must differ.',
  },
  'wide-lines': {
    title: 'wide lines',
    replacement: 'A forward-compatible core context, such as that of macOS, refuses them. Draw triangles instead.',
  },
  'extension-string': {
    title: 'the single string of extensions',
    replacement: 'Call getStringi for each index below NUM_EXTENSIONS.',
  },
} satisfies Record<string, Feature>;

export type FeatureId = keyof typeof FEATURES;

export function featureOf(kind: 'commands' | 'enums' | 'builtIns', name: string): FeatureId {
  const matches = ([, feature]: [string, Feature]): boolean =>
    feature[kind] !== undefined && new RegExp(`^(${feature[kind].replaceAll(' ', '|')})$`).test(name);
  return Object.entries(FEATURES).find(matches)?.[0] as FeatureId;
}
