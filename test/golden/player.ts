import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { hashOf } from './hash.js';

/** Events cost far more than rounds do. The log of a longer run still has each round's curve, type and purchase. */
const MOST_ROUNDS_WITH_EVENTS = 2000;

/** Plays a case through the public API of some build, and gives the hash of each part of what it shows. */
export async function hashesOf(play, api, engine = 'direct') {
  const shown = await withPlayer(api, engine, play);
  return Object.fromEntries(Object.entries(shown).map(([part, value]) => [part, hashOf(value)]));
}

/** The player's files last until `play` has finished. */
export async function withPlayer(api, engine, play) {
  const folder = mkdtempSync(join(tmpdir(), 'datamarket-golden-'));
  try {
    return await play(new Player(api, engine, folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What a case is given. Each command resolves to what a user sees of it: its events, its summary and its log. */
class Player {
  #folder;
  #logs = 0;

  constructor(api, engine, folder) {
    this.api = api;
    this.engine = engine;
    this.#folder = folder;
  }

  path(name) {
    return join(this.#folder, name);
  }

  /** Writes a file, and gives its path. */
  file(name, text) {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  newLog() {
    this.#logs++;
    return this.path(`run-${this.#logs}.jsonl`);
  }

  run(source, options = {}) {
    const started = this.api.run(source, { engine: this.engine, log: this.newLog(), ...options });
    return follow(started, options.rounds ?? source.rounds);
  }

  /** A run that is stopped at the end of round `at`. */
  async stopped(source, at) {
    const stop = new AbortController();
    const started = this.api.run(source, { engine: this.engine, log: this.newLog(), signal: stop.signal });
    started.events.subscribe({
      next: ({ round }) => round === at && stop.abort(),
      error: leaveToSummary,
    });
    return shownBy(await started.summary);
  }

  resume({ summary, header }, options = {}) {
    const started = this.api.resume(summary.log, { engine: this.engine, ...options });
    return follow(started, header.spec.rounds);
  }

  branch({ summary, header }, options) {
    const started = this.api.branch(summary.log, { engine: this.engine, log: this.newLog(), ...options });
    return follow(started, options.rounds ?? header.spec.rounds);
  }

  replay({ summary, header }, options = {}) {
    return follow(this.api.replay(summary.log, options), header.spec.rounds);
  }
}

/** The header is hashed apart from the other lines, so that a failure says whether the play or the spec changed. */
export function shownBy(summary) {
  if (summary.log === null) return { summary };
  const text = readFileSync(summary.log, 'utf8');
  const [header, ...lines] = text.trimEnd().split('\n').map(parseLine);
  return { summary, header, lines };
}

async function follow(started, rounds) {
  if (rounds > MOST_ROUNDS_WITH_EVENTS) return shownBy(await started.summary);
  const events = [];
  started.events.subscribe({ next: (event) => events.push(event), error: leaveToSummary });
  return { events, ...shownBy(await started.summary) };
}

function parseLine(line) {
  return JSON.parse(line);
}

/** The summary rejects with the same error. */
function leaveToSummary() {}
