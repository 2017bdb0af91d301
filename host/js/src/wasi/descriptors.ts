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

const rightToWrite = 1n << 6n;
const appendFlag = 1;
const rootDescriptor = 3;
const rootName = new TextEncoder().encode('/');

class OpenFile {
  offset = 0;

  constructor(
    readonly tree: Tree,
    readonly file: File,
    readonly appends: boolean,
  ) {
    file.holders++;
  }

  read(into: Uint8Array): number {
    const taken = this.file.contents.subarray(this.offset, this.offset + into.length);
    into.set(taken);
    this.offset += taken.length;
    return taken.length;
  }

  write(bytes: Uint8Array): number {
    if (this.appends) this.offset = this.file.size;
    this.tree.resize(this.file, Math.max(this.file.size, this.offset + bytes.length));
    this.file.buffer.set(bytes, this.offset);
    this.offset += bytes.length;
    return bytes.length;
  }
}

class OpenFolder {
  constructor(readonly path: string) {}
}

type Descriptor = Input | Output | OpenFile | OpenFolder;

function typeOf(thing: Descriptor | File | Folder): FileType {
  if (thing instanceof File || thing instanceof OpenFile) return FileType.Regular;
  return thing instanceof Folder || thing instanceof OpenFolder ? FileType.Directory : FileType.Unknown;
}

function listing(folder: Folder, cookie: number): Uint8Array[] {
  const headerSize = 24;
  return [...folder.entries].slice(cookie).map(([name, node], i) => {
    const text = new TextEncoder().encode(name);
    const entry = new Uint8Array(headerSize + text.length);
    const header = new DataView(entry.buffer);
    header.setBigUint64(0, BigInt(cookie + i + 1), true);
    header.setBigUint64(8, BigInt(node.inode), true);
    header.setUint32(16, text.length, true);
    header.setUint8(20, typeOf(node));
    entry.set(text, headerSize);
    return entry;
  });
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

  function folderPath(fd: number): string {
    const folder = descriptor(fd);
    if (!(folder instanceof OpenFolder)) throw new SystemError(Errno.NotDirectory);
    return folder.path;
  }

  function pathAt(fd: number, name: number, size: number): string {
    return `${folderPath(fd)}/${memory().text(name, size)}`;
  }

  // WASI allows a short count, so the first vector that has room is enough.
  function firstVector(vectors: number, count: number): Uint8Array {
    for (let at = vectors; at < vectors + 8 * count; at += 8) {
      if (memory().u32(at + 4) > 0) return memory().bytes(memory().u32(at), memory().u32(at + 4));
    }
    return new Uint8Array(0);
  }

  function open(path: string, flags: number, writes: boolean, appends: boolean): Descriptor {
    if (flags & OpenFlag.Create && (flags & OpenFlag.Exclusive || !tree.find(path))) tree.add(path, new File());
    if (flags & OpenFlag.Directory || (!writes && tree.node(path) instanceof Folder)) {
      tree.folder(path);
      return new OpenFolder(path);
    }
    if (flags & OpenFlag.Truncate) tree.resize(tree.file(path), 0);
    return new OpenFile(tree, tree.file(path), appends);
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
      if (origin === undefined || origin + Number(distance) < 0) throw new SystemError(Errno.Invalid);
      open.offset = origin + Number(distance);
      memory().setU64(result, open.offset);
    },
    fd_close(fd: number) {
      const closed = descriptor(fd);
      if (closed instanceof OpenFile) tree.release(closed.file);
      descriptors.delete(fd);
    },
    fd_fdstat_get(fd: number, result: number) {
      const allRights = -1n;
      memory().setU64(result, typeOf(descriptor(fd)), allRights, allRights);
    },
    fd_prestat_get(fd: number, result: number) {
      if (fd !== rootDescriptor) throw new SystemError(Errno.BadDescriptor);
      memory().setU32(result, 0);
      memory().setU32(result + 4, rootName.length);
    },
    fd_prestat_dir_name(_fd: number, name: number, size: number) {
      memory().bytes(name, size).set(rootName);
    },
    fd_readdir(fd: number, into: number, size: number, cookie: bigint, result: number) {
      const room = memory().bytes(into, size);
      let used = 0;
      for (const entry of listing(tree.folder(folderPath(fd)), Number(cookie))) {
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
      const opened = open(pathAt(fd, name, size), flags, (rights & rightToWrite) !== 0n, (fdFlags & appendFlag) !== 0);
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
