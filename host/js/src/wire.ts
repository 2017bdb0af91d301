// The numbers of docs/module-interface.md.

export const sectionName = 'plwasm';
export const checksumSection = 'plwasm.checksum';
export const interfaceVersion = 1;

export enum Tag {
  Var,
  Int,
  Float,
  Atom,
  String,
  Compound,
  List,
  Big,
  Rational,
}

export enum Request {
  Continue,
  Solve,
  Next,
  Close,
  Succeed,
  Offer,
  Fail,
  Throw,
}

export enum Reply {
  Paused,
  Solution,
  Last,
  Failed,
  Exception,
  Aborted,
  Halted,
  Call,
  Redo,
  Prune,
  Diagnostic,
  Event,
  Lost,
}

export enum Reason {
  ToStop,
  ForEvent,
}
