// Hashes several files at once, and reports them in the order given.
import { readFileSync, statSync } from 'node:fs';
import { hashFile, hashStream, type Digest } from '../../digest/index.js';
import type { Method } from './method.js';
import { bytesOf, STDIN } from './names.js';
import { readStdin } from './stdin.js';
import { showProgress, showsProgress } from './terminal.js';

export type Outcome = { hex: string } | { error: unknown };

/** The size of Node's thread pool. */
const FILES_AT_ONCE = 4;
/** Up to here, a trip to the pool costs more than the work. */
const SMALL_FILE = 128 * 1024;

export class FileQueue {
  /** Each settles once its file, and every earlier one, has been reported. */
  readonly #reports: Promise<void>[] = [];
  #added = 0;
  #reported = 0;

  /** Resolves when there is room for another file. */
  async add(name: string, method: Method, report: (outcome: Outcome) => void): Promise<void> {
    const outcome = this.#digest(name, method, this.#added++).then(
      (digest): Outcome => ({ hex: digest.toHex() }),
      (error: unknown): Outcome => ({ error }),
    );
    this.#reports.push(
      Promise.all([outcome, this.#reports.at(-1)]).then(([result]) => {
        this.#reported++;
        report(result);
      }),
    );
    if (this.#reports.length === FILES_AT_ONCE) await this.#reports.shift();
  }

  /** Resolves when every file so far has been reported. */
  async drain(): Promise<void> {
    await this.#reports.at(-1);
  }

  async #digest(name: string, { hash, length }: Method, turn: number): Promise<Digest> {
    let before = 0;
    const progress = (done: number, total?: number): void => {
      showProgress(done - before, turn === this.#reported ? name : undefined, done, total);
      before = done;
    };
    const onProgress = showsProgress ? progress : undefined;
    const path = bytesOf(name);
    const stats = name === STDIN ? undefined : statSync(path);
    // A file that claims to be empty may be a view of the system, of any size.
    if (stats?.isFile() && stats.size > 0 && stats.size <= SMALL_FILE) {
      onProgress?.(stats.size, stats.size);
      return hash(readFileSync(path), { length });
    }
    // Pipes wait their turn: two names may be one pipe, or share a writer.
    if (!stats?.isFile()) await this.drain();
    const options = { length, onProgress };
    return stats ? hashFile(hash, path, options) : hashStream(hash, readStdin(), options);
  }
}
