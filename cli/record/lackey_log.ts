/**
 * Reads the log of `valgrind --tool=lackey --trace-mem=yes --trace-syscalls=yes`:
 *
 * ```text
 * I  0401ab70,3
 *  S 1ffefffc38,8
 * SYSCALL[52,1](11) sys_munmap ( 0x483c000, 37471 )[sync] --> Success(0x0)
 * ```
 *
 * A system call's result may come some lines after its arguments, with
 * valgrind's remarks or the rest of a file name between them. Another thread's
 * access may follow the result on the same line.
 */

export type AccessKind = "fetch" | "read" | "write";

/** What a program did, in order. Only calls that succeeded are reported. */
export interface ProgramEvents {
  access(kind: AccessKind, address: number): void;
  mmap(address: number, size: number): void;
  munmap(address: number, size: number): void;
  mremap(from: number, oldSize: number, to: number, newSize: number): void;
  /** The heap now ends at `address`. */
  brk(address: number): void;
}

const ACCESS = /^(?:I | [LSM]) [0-9a-f]+,\d+$/;
const CALL = /^SYSCALL\[\d+,\d+\]\(\s*\d+\) (?:sys_)?(\w*) ?(?:\(([^)]*))?/;
/** Captures the value of a call that succeeded, and whatever follows the result. */
const RESULT =
  /--> (?:\[[\w-]+\] )?(?:Success\((\w+)\)|Failure\(\w+\)|NoWriteResult|\.\.\.) ?(.*)$/;
const FORK = /fork\)?: process \d+ created child \d+$/;

/** Hexadecimal digits in 48 bits. Any above them are sign extension. */
const ADDRESS_DIGITS = 12;
const ADDRESS_COLUMN = 3;

interface Call {
  readonly name: string;
  readonly args: readonly number[];
}

export class LackeyLog {
  /** Whether the program ran at all. */
  started = false;
  /** Whether it asked to exit, which shows that the log is complete. */
  exited = false;
  /** How many child processes it started. */
  forks = 0;

  private readonly decoder = new TextDecoder();
  private partialLine = "";
  /** The system call whose result has not been seen yet. */
  private call: Call | undefined;

  constructor(private readonly events: ProgramEvents) {}

  /** Whether the log stops inside an exec, as it does when one succeeds. */
  get replaced(): boolean {
    const name = this.call?.name ?? CALL.exec(this.partialLine)?.[1];
    return name?.startsWith("execve") ?? false;
  }

  /** Takes the next bytes of the log, cut anywhere. */
  push(bytes: Uint8Array): void {
    const text = this.decoder.decode(bytes, { stream: true });
    const lines = (this.partialLine + text).split("\n");
    this.partialLine = lines.pop() ?? "";
    for (const line of lines) this.line(line);
  }

  private line(line: string): void {
    if (this.call === undefined && ACCESS.test(line)) {
      return this.access(line);
    }
    const call = CALL.exec(line);
    if (call) {
      this.call = { name: call[1], args: call[2]?.split(",").map(Number) ?? [] };
    }
    if (this.call === undefined) return;
    if (FORK.test(line)) this.forks++;

    const result = RESULT.exec(line);
    if (!result) return;
    const [, value, rest] = result;
    if (value !== undefined) this.succeeded(this.call, Number(value));
    this.call = undefined;
    if (rest) this.line(rest);
  }

  private access(line: string): void {
    const end = line.indexOf(",");
    const start = Math.max(ADDRESS_COLUMN, end - ADDRESS_DIGITS);
    const kind = line[0] === "I" ? "fetch" : line[1] === "L" ? "read" : "write";
    this.started = true;
    this.events.access(kind, parseInt(line.slice(start, end), 16));
  }

  private succeeded({ name, args }: Call, result: number): void {
    switch (name) {
      case "mmap":
      case "mmap2":
        return this.events.mmap(result, args[1]);
      case "munmap":
        return this.events.munmap(args[0], args[1]);
      case "mremap":
        return this.events.mremap(args[0], args[1], result, args[2]);
      case "brk":
        return this.events.brk(result);
      case "exit":
      case "exit_group":
        this.exited = true;
    }
  }
}
