// What kind of GL a context is. Code asks a profile for a table or a behaviour, and never which profile it is.
import type { Format } from '../formats/format.js';
import type { CompileOptions } from '../glsl/options.js';
import type { Context, ProfileState } from './context.js';
import type { Limits } from './limits.js';
import type { ImageHook } from './pixels/image-hook.js';
import type { Breach } from './rule.js';
import type { StateTables } from './state-table.js';

/** Where the specifications of GL, ES and WebGL give different answers to the same call. */
export interface Behaviors {
  /** What desktop GL leaves undefined is `INVALID_OPERATION`, where it would otherwise be a warning. */
  readonly forbidsUndefined: boolean;
  /** Name 0 is a vertex array. */
  readonly hasDefaultVertexArray: boolean;
  /** Vertices and indices can be in the program's own memory. */
  readonly hasClientArrays: boolean;
  /** `getString` takes `EXTENSIONS`. */
  readonly listsExtensionsAsOne: boolean;
  /** `QUADS`, `QUAD_STRIP` and `POLYGON` are primitive modes. */
  readonly hasQuads: boolean;
  readonly linksEmptyPrograms: boolean;
  /** `DISPLAY_LIST` is a kind of object that can have a label. */
  readonly hasDisplayLists: boolean;
  /** An image can be defined with a border of one texel. */
  readonly hasTextureBorders: boolean;
  /** `CLAMP` is a wrap mode. */
  readonly hasClampWrap: boolean;
  /** Binding a texture or buffer name that was never generated makes the object. */
  readonly bindsUnusedNames: boolean;
  /** So does beginning a query. */
  readonly beginsUnusedNames: boolean;
  /** `PATCHES` is a primitive mode. */
  readonly hasPatches: boolean;
  /** A point whose centre is outside the clip volume is dropped whole. */
  readonly clipsPointCenters: boolean;
  /** `ALPHA`, `LUMINANCE` and `LUMINANCE_ALPHA` are pixel formats. */
  readonly hasLuminancePixels: boolean;
  /** Only a texture whose sides are powers of two can repeat or use mipmaps. */
  readonly needsPowerOfTwo: boolean;
  /** A depth texture of a sized format can be filtered even when it is not compared. */
  readonly filtersDepth: boolean;
  /** A sampled texture closes a feedback loop even if the draw cannot write its attachment. */
  readonly maskedAttachmentClosesLoop: boolean;
  /** `DEPTH_STENCIL_ATTACHMENT` is an attachment point of its own, and each point takes only its own kind of format. */
  readonly hasDepthStencilPoint: boolean;
  /** Attachments must have one size. */
  readonly attachmentsShareSize: boolean;
  /** One image cannot be two colour attachments. */
  readonly colorAttachmentsDiffer: boolean;
  /** A framebuffer's depth and stencil must be one image. */
  readonly depthAndStencilAreOne: boolean;
  /** A texture that is attached by its base level must be complete at that level. */
  readonly attachedBaseMustBeComplete: boolean;
  /** Attaching a level that an immutable texture lacks is an error, and not just an incomplete framebuffer. */
  readonly checksAttachedLevel: boolean;
}

/** State whose first value differs. A profile that cannot change the state has that value for ever. */
export interface InitialState {
  readonly programPointSize: boolean;
  readonly srgbWrites: boolean;
  readonly seamlessCubeMaps: boolean;
  readonly primitiveRestartFixedIndex: boolean;
  readonly clampReadColor: number;
  /** `DEPTH_TEXTURE_MODE`. */
  readonly depthTextureMode: number;
  /** The widest float channels that can be filtered. */
  readonly filterableFloatBits: number;
}

export interface ShadingLanguage {
  /** `SHADING_LANGUAGE_VERSION`. */
  readonly version: string;
  /** What may follow `#version`. */
  readonly directives: readonly string[];
  /** `features` are those of the context. */
  compileOptions(features: ReadonlySet<string>): Omit<CompileOptions, 'limits'>;
}

export interface Profile {
  /** For people, such as `OpenGL 4.5 core`. */
  readonly name: string;
  /** For tools, which word their advice in the API's terms. */
  readonly api: 'OpenGL' | 'OpenGL ES' | 'WebGL';
  /** Ten times the version of that API. */
  readonly version: number;
  /** For a version whose extensions give it the commands of a later one. */
  readonly commandsUpTo?: number;
  /** How `VERSION` starts. */
  readonly versionText: string;
  /** `CONTEXT_PROFILE_MASK`. */
  readonly mask: number;
  /** By the command's number in the API's description: the version that first has it. Empty for a door with its own methods. */
  readonly commandVersions: Uint8Array;
  /** Gives the version that has an enum which this one lacks, or `NO_VERSION`. `null` if it lacks none. */
  readonly laterEnums: { get(value: number): number | undefined } | null;
  /** The format that an image gets. `type` is that of the pixels that fill it. */
  findFormat(internalFormat: number, type: number): Format | undefined;
  readonly limits: Limits;
  /** The extensions that it offers. */
  readonly extensions: readonly string[];
  /** What a new context has of the features that the rules of `commands/embedded` ask for. */
  readonly features: readonly string[];
  /** How a program can get one of these features, in words that follow "needs". `null` if it cannot. */
  adviseOn(features: readonly string[]): string | null;
  readonly language: ShadingLanguage;
  /** The rows behind `get*` and `enable`. */
  readonly state: StateTables;
  readonly initial: InitialState;
  readonly behaviors: Behaviors;
  /** Where this profile's specification states the rule for this command. `chosen` is what the rule's `sectionFor` gave. */
  cite(breach: Breach): string;
  /** Fits a message to the profile. */
  reword?(text: string): string;
  /** For a profile whose textures and pixel transfers do more. */
  readonly imageHook?: ImageHook;
  /** Sets up a new context, and gives any state that only this profile has. */
  makeState?(context: Context): ProfileState | null;
}
