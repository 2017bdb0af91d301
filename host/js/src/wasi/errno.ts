export enum Errno {
  Success = 0,
  TryAgain = 6,
  BadDescriptor = 8,
  Exists = 20,
  Interrupted = 27,
  Invalid = 28,
  InputOutput = 29,
  IsDirectory = 31,
  NameTooLong = 37,
  NoEntry = 44,
  NoSpace = 51,
  NotDirectory = 54,
  NotEmpty = 55,
  NotSupported = 58,
  NotSeekable = 70,
  NotCapable = 76,
}

/** Ends a system call with an error number. */
export class SystemError extends Error {
  constructor(
    readonly errno: Errno,
    path = '',
  ) {
    const words = Errno[errno].replace(/\B[A-Z]/g, ' $&').toLowerCase();
    super(path ? `${path}: ${words}` : words);
  }
}
