// Between Begin and End most commands are errors, and in a display list most are stored. No command knows of either: the
// gate swaps the context's table of commands for one that sends those concerned here first.
import { ALL_COMMAND_NAMES, ALL_COMMAND_VERSIONS } from '../../generated/compatibility/commands.js';
import { ASK_PROFILE, type Context } from '../model/context.js';
import { fail } from '../model/rule.js';
import { compatibilityRules as rules } from './rules.js';

/** §10.7.5. */
const BETWEEN_BEGIN_AND_END =
  /^(end|primitiveRestartNV|callLists?|arrayElement|edgeFlagv?|material[if]v?|eval(Coord|Point)\w+|fogCoord[fd]v?|index[a-z]b?v?|(vertex|normal|color|secondaryColor|texCoord|multiTexCoord)P?\d\w+|vertexAttrib[ILP]?\d\w+)$/;

const CLEARS = /^(accum|clear|clear(Buffer|NamedFramebuffer)(fi|fv|iv|uiv))$/;

/** A display list that is being made. */
export interface ListCompiler {
  /** Stores the call in progress, if it is of a command that lists hold. Tells whether the command should also run. */
  compile(command: number): boolean;
}

const ALL_ASK = new Uint8Array(ALL_COMMAND_VERSIONS.length).fill(ASK_PROFILE);
let insideTable: Uint8Array | undefined;

function tableInsidePrimitive(): Uint8Array {
  return (insideTable ??= ALL_COMMAND_VERSIONS.map((version, command) =>
    BETWEEN_BEGIN_AND_END.test(ALL_COMMAND_NAMES[command]) ? version : ASK_PROFILE,
  ));
}

export class Gate {
  private inside = false;
  private withoutClears = false;
  private currentCompiler: ListCompiler | null = null;

  constructor(private readonly context: Context) {}

  /** Between Begin and End. */
  get isInsidePrimitive(): boolean {
    return this.inside;
  }

  set isInsidePrimitive(inside: boolean) {
    this.inside = inside;
    this.chooseTable();
  }

  get compiler(): ListCompiler | null {
    return this.currentCompiler;
  }

  set compiler(compiler: ListCompiler | null) {
    this.currentCompiler = compiler;
    this.chooseTable();
  }

  /** Selection and feedback leave the framebuffer alone. */
  set dropsClears(drops: boolean) {
    this.withoutClears = drops;
    this.chooseTable();
  }

  private chooseTable(): void {
    const running = this.inside ? tableInsidePrimitive() : ALL_COMMAND_VERSIONS;
    this.context.commandVersions = this.currentCompiler || this.withoutClears ? ALL_ASK : running;
  }

  admits(command: number): boolean {
    this.context.requireVersion(ALL_COMMAND_VERSIONS[command]);
    if (this.currentCompiler?.compile(command) === false) return false;
    if (this.inside && tableInsidePrimitive()[command] === ASK_PROFILE) fail(rules.insidePrimitive);
    return !(this.withoutClears && CLEARS.test(ALL_COMMAND_NAMES[command]));
  }
}
