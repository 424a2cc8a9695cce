// The numbers of SPIR-V 1.0 that the reader tests for by name. Those that it only looks up are in the tables that use them.

// prettier-ignore
export const Op = {
  Nop: 0, Undef: 1, Line: 8, Extension: 10, ExtInstImport: 11, ExtInst: 12, EntryPoint: 15, ExecutionMode: 16, Capability: 17,
  TypeVoid: 19, TypeBool: 20, TypeInt: 21, TypeFloat: 22, TypeVector: 23, TypeMatrix: 24, TypeImage: 25, TypeSampledImage: 27,
  TypeArray: 28, TypeRuntimeArray: 29, TypeStruct: 30, TypePointer: 32, TypeFunction: 33, TypeForwardPointer: 39,
  ConstantTrue: 41, ConstantFalse: 42, Constant: 43, ConstantComposite: 44, ConstantNull: 46, SpecConstantTrue: 48,
  SpecConstantFalse: 49, SpecConstant: 50, SpecConstantComposite: 51, SpecConstantOp: 52, Function: 54, FunctionParameter: 55,
  FunctionEnd: 56, FunctionCall: 57, Variable: 59, ImageTexelPointer: 60, Load: 61, Store: 62, CopyMemory: 63, AccessChain: 65,
  InBoundsAccessChain: 66, ArrayLength: 68, Decorate: 71, MemberDecorate: 72, GroupDecorate: 74, GroupMemberDecorate: 75,
  VectorInsertDynamic: 78, VectorShuffle: 79, CompositeExtract: 81, CompositeInsert: 82, CopyObject: 83, ImageSampleImplicitLod: 87,
  ImageFetch: 95, ImageGather: 96, ImageDrefGather: 97, ImageRead: 98, ImageWrite: 99, Image: 100, ImageQuerySizeLod: 103,
  ImageQuerySize: 104, ImageQueryLod: 105, ImageQueryLevels: 106, ImageQuerySamples: 107, EmitVertex: 218, EndPrimitive: 219,
  EmitStreamVertex: 220, EndStreamPrimitive: 221, ControlBarrier: 224, MemoryBarrier: 225, AtomicLoad: 227, AtomicStore: 228,
  AtomicCompareExchange: 230, AtomicIIncrement: 232, AtomicIDecrement: 233, AtomicISub: 235, AtomicXor: 242, Phi: 245,
  LoopMerge: 246, SelectionMerge: 247, Label: 248, Branch: 249, BranchConditional: 250, Switch: 251, Kill: 252, Return: 253,
  ReturnValue: 254, Unreachable: 255, NoLine: 317,
} as const;

// prettier-ignore
export const Decoration = {
  SpecId: 1, Block: 2, BufferBlock: 3, RowMajor: 4, ArrayStride: 6, MatrixStride: 7, BuiltIn: 11, Patch: 15, Invariant: 18,
  Stream: 29, Location: 30, Component: 31, Index: 32, Binding: 33, DescriptorSet: 34, Offset: 35, XfbBuffer: 36, XfbStride: 37,
  NoContraction: 42,
} as const;

// prettier-ignore
export const Storage = {
  UniformConstant: 0, Input: 1, Uniform: 2, Output: 3, Workgroup: 4, Private: 6, Function: 7, AtomicCounter: 10, StorageBuffer: 12,
} as const;
