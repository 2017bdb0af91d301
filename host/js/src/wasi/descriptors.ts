import { Input, Output } from './console.js';
import { Errno, SystemError } from './errno.js';
import type { Memory } from './memory.js';
import { File, Folder, type Tree } from './tree.js';

enum FileType {
  Unknown = 0,
  Directory = 3,
  Regular = 4,
}

enum OpenFlag {
  Create = 1,
  Directory = 2,
  Exclusive = 4,
  Truncate = 8,
}

const rightToRead = 1n << 1n;
const rightToWrite = 1n << 6n;
const rightsToSeek = (1n << 2n) | (1n << 5n);
const rightToPoll = 1n << 27n;
const allRights = (1n << 30n) - 1n;
const appendFlag = 1;
const rootDescriptor = 3;
const rootName = new TextEncoder().encode('/');

class OpenFile {
  offset = 0;

  constructor(
    readonly tree: Tree,
    readonly file: File,
    readonly rights: bigint,
    readonly appends: boolean,
  ) {
    file.holders++;
  }

  read(into: Uint8Array): number {
    if (!(this.rights & rightToRead)) throw new SystemError(Errno.BadDescriptor);
    const taken = this.file.contents.subarray(this.offset, this.offset + into.length);
    into.set(taken);
    this.offset += taken.length;
    return taken.length;
  }

  write(bytes: Uint8Array): number {
    if (!(this.rights & rightToWrite)) throw new SystemError(Errno.BadDescriptor);
    if (bytes.length === 0) return 0;
    if (this.appends) this.offset = this.file.size;
    this.tree.resize(this.file, Math.max(this.file.size, this.offset + bytes.length));
    this.file.buffer.set(bytes, this.offset);
    this.offset += bytes.length;
    return bytes.length;
  }
}

class OpenFolder {
  /** The entries when the reading began, so that a cookie outlasts changes. */
  listing: Uint8Array[] | undefined;

  constructor(readonly path: string) {}
}

type Descriptor = Input | Output | OpenFile | OpenFolder;

function typeOf(thing: Descriptor | File | Folder): FileType {
  if (thing instanceof File || thing instanceof OpenFile) return FileType.Regular;
  return thing instanceof Folder || thing instanceof OpenFolder ? FileType.Directory : FileType.Unknown;
}

function rightsOf(open: Descriptor): bigint {
  if (open instanceof OpenFolder) return allRights & ~(rightToRead | rightToWrite | rightsToSeek);
  if (open instanceof OpenFile) return (open.rights & (rightToRead | rightToWrite)) | rightsToSeek | rightToPoll;
  return (open instanceof Input ? rightToRead : rightToWrite) | rightToPoll;
}

function listing(folder: Folder): Uint8Array[] {
  const headerSize = 24;
  return [...folder.entries].map(([name, node], i) => {
    const text = new TextEncoder().encode(name);
    const entry = new Uint8Array(headerSize + text.length);
    const header = new DataView(entry.buffer);
    header.setBigUint64(0, BigInt(i + 1), true);
    header.setBigUint64(8, BigInt(node.inode), true);
    header.setUint32(16, text.length, true);
    header.setUint8(20, typeOf(node));
    entry.set(text, headerSize);
    return entry;
  });
}

function leavesFolder(name: string): boolean {
  let depth = 0;
  for (const step of name.split('/')) {
    if (step === '..' && --depth < 0) return true;
    if (step !== '..' && step !== '.' && step !== '') depth++;
  }
  return name.startsWith('/');
}

/** Returns the WASI calls on descriptors and paths. The whole tree is granted, as "/". */
export function fileCalls(memory: () => Memory, tree: Tree, standard: [Input, Output, Output]) {
  const descriptors = new Map<number, Descriptor>([...standard, new OpenFolder('/')].entries());
  let nextDescriptor = descriptors.size;

  function descriptor(fd: number): Descriptor {
    const found = descriptors.get(fd);
    if (!found) throw new SystemError(Errno.BadDescriptor);
    return found;
  }

  function folder(fd: number): OpenFolder {
    const found = descriptor(fd);
    if (!(found instanceof OpenFolder)) throw new SystemError(Errno.NotDirectory);
    return found;
  }

  function checkGranted(fd: number): void {
    if (fd !== rootDescriptor || !descriptors.has(fd)) throw new SystemError(Errno.BadDescriptor);
  }

  function pathAt(fd: number, address: number, size: number): string {
    const name = memory().text(address, size);
    const path = `${folder(fd).path}/${name}`;
    if (name === '') throw new SystemError(Errno.NoEntry);
    if (leavesFolder(name)) throw new SystemError(Errno.NotCapable);
    if (name.endsWith('/') && tree.find(path)) tree.folder(path);
    return path;
  }

  // WASI allows a short count, so the first vector that has room is enough.
  function firstVector(vectors: number, count: number): Uint8Array {
    for (let at = vectors; at < vectors + 8 * count; at += 8) {
      if (memory().u32(at + 4) > 0) return memory().bytes(memory().u32(at), memory().u32(at + 4));
    }
    return new Uint8Array(0);
  }

  function open(path: string, flags: number, rights: bigint, appends: boolean): Descriptor {
    const changes = flags & (OpenFlag.Create | OpenFlag.Truncate);
    if (changes && flags & OpenFlag.Directory) throw new SystemError(Errno.Invalid);
    if (flags & OpenFlag.Create && (flags & OpenFlag.Exclusive || !tree.find(path))) tree.add(path, new File());
    if (flags & OpenFlag.Directory || (!changes && !(rights & rightToWrite) && tree.node(path) instanceof Folder)) {
      tree.folder(path);
      return new OpenFolder(path);
    }
    if (flags & OpenFlag.Truncate) tree.resize(tree.file(path), 0);
    return new OpenFile(tree, tree.file(path), rights, appends);
  }

  return {
    fd_read(fd: number, vectors: number, count: number, result: number) {
      const source = descriptor(fd);
      if (!(source instanceof Input || source instanceof OpenFile)) throw new SystemError(Errno.BadDescriptor);
      memory().setU32(result, source.read(firstVector(vectors, count)));
    },
    fd_write(fd: number, vectors: number, count: number, result: number) {
      const sink = descriptor(fd);
      if (!(sink instanceof Output || sink instanceof OpenFile)) throw new SystemError(Errno.BadDescriptor);
      memory().setU32(result, sink.write(firstVector(vectors, count)));
    },
    fd_seek(fd: number, distance: bigint, whence: number, result: number) {
      const open = descriptor(fd);
      if (!(open instanceof OpenFile)) throw new SystemError(Errno.NotSeekable);
      const origin = [0, open.offset, open.file.size][whence];
      const offset = (origin ?? Number.NaN) + Number(distance);
      if (!Number.isSafeInteger(offset) || offset < 0) throw new SystemError(Errno.Invalid);
      open.offset = offset;
      memory().setU64(result, open.offset);
    },
    fd_close(fd: number) {
      const closed = descriptor(fd);
      if (closed instanceof OpenFile) tree.release(closed.file);
      descriptors.delete(fd);
    },
    fd_fdstat_get(fd: number, result: number) {
      const open = descriptor(fd);
      const flags = open instanceof OpenFile && open.appends ? appendFlag : 0;
      memory().setU64(result, typeOf(open) | (flags << 16), rightsOf(open), open instanceof OpenFolder ? allRights : 0);
    },
    fd_prestat_get(fd: number, result: number) {
      checkGranted(fd);
      memory().setU32(result, 0);
      memory().setU32(result + 4, rootName.length);
    },
    fd_prestat_dir_name(fd: number, name: number, size: number) {
      checkGranted(fd);
      if (size >>> 0 < rootName.length) throw new SystemError(Errno.NameTooLong);
      memory().bytes(name, size).set(rootName);
    },
    fd_readdir(fd: number, into: number, size: number, cookie: bigint, result: number) {
      const room = memory().bytes(into, size);
      const open = folder(fd);
      if (cookie === 0n || !open.listing) open.listing = listing(tree.folder(open.path));
      let used = 0;
      for (const entry of open.listing.slice(Number(BigInt.asUintN(64, cookie)))) {
        room.set(entry.subarray(0, room.length - used), used);
        used = Math.min(used + entry.length, room.length);
      }
      memory().setU32(result, used);
    },
    path_open(
      fd: number,
      _lookup: number,
      name: number,
      size: number,
      flags: number,
      rights: bigint,
      _inherited: bigint,
      fdFlags: number,
      result: number,
    ) {
      const opened = open(pathAt(fd, name, size), flags, rights, (fdFlags & appendFlag) !== 0);
      descriptors.set(nextDescriptor, opened);
      memory().setU32(result, nextDescriptor++);
    },
    path_filestat_get(fd: number, _lookup: number, name: number, size: number, result: number) {
      const node = tree.node(pathAt(fd, name, size));
      const time = BigInt(node.modified) * 1_000_000n;
      memory().setU64(result, 0, node.inode, typeOf(node), 1, node instanceof File ? node.size : 0, time, time, time);
    },
    path_create_directory(fd: number, name: number, size: number) {
      tree.add(pathAt(fd, name, size), new Folder());
    },
    path_remove_directory(fd: number, name: number, size: number) {
      const path = pathAt(fd, name, size);
      tree.folder(path);
      tree.remove(path);
    },
    path_unlink_file(fd: number, name: number, size: number) {
      const path = pathAt(fd, name, size);
      tree.file(path);
      tree.remove(path);
    },
    path_rename(fd: number, name: number, size: number, toFD: number, toName: number, toSize: number) {
      tree.rename(pathAt(fd, name, size), pathAt(toFD, toName, toSize));
    },
  };
}
