// Writes sound in the format that a file's name asks for: WAV, or another through ffmpeg.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { extname, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { KilotoneError } from '../base/error.js';
import { otherWriters, replaceFile, writeOutput } from './output.js';
import { audioSort } from './replacing.js';
import { about, UsageError } from './report.js';

/** @typedef {(write: import('./output.js').Write) => Promise<void>} Produce */

/** ffmpeg's arguments for each. @type {Record<string, string>} */
const ENCODINGS = {
  '.mp3': '-f mp3 -q:a 2',
  '.ogg': '-f ogg -c:a libvorbis -q:a 5',
  '.opus': '-f opus -c:a libopus',
  '.flac': '-f flac',
  '.m4a': '-f ipod -c:a aac',
};

/** A WAV file under one of these would mislead. */
const OTHER_AUDIO = ['.aac', '.aif', '.aiff', '.au', '.caf', '.mp4', '.oga', '.webm', '.wma'];

export const AUDIO_EXTENSIONS = ['.wav', ...Object.keys(ENCODINGS)];

/** @type {(file: string, extension: string, produce: Produce) => Promise<void>} */
async function encode(file, extension, produce) {
  const args = `-v error -y -f wav -i pipe:0 ${ENCODINGS[extension]}`.split(' ');
  const ffmpeg = spawn('ffmpeg', [...args, `file:${resolve(file)}`], {
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  await once(ffmpeg, 'spawn').catch((error) => {
    const cause = error.code === 'ENOENT' ? 'is not installed' : `cannot be run (${error.code})`;
    const remedy = 'install it, or write .wav';
    throw new KilotoneError('platform', `${extension} needs ffmpeg, which ${cause}: ${remedy}`);
  });
  const outcome = Promise.all([text(ffmpeg.stderr), once(ffmpeg, 'close')]);
  const stop = () => ffmpeg.kill('SIGKILL') && outcome;
  otherWriters.add(stop);
  // If it gives up early, its own message tells why.
  let isBroken = false;
  ffmpeg.stdin.on('error', () => {});
  try {
    await produce(
      (data) =>
        new Promise((done, reject) => {
          ffmpeg.stdin.write(data, (error) => {
            isBroken = Boolean(error);
            return error ? reject(error) : done();
          });
        }),
    );
    ffmpeg.stdin.end();
  } catch (error) {
    if (!isBroken) {
      await stop();
      throw error;
    }
  }
  const [complaints, [status, signal]] = await outcome;
  otherWriters.delete(stop);
  if (status === 0 && !isBroken) return;
  const [cause] = complaints.trim().split('\n');
  throw new KilotoneError('platform', `ffmpeg failed: ${cause || signal || `status ${status}`}`);
}

/** @type {(path: string, produceWav: Produce) => Promise<void>} */
export async function writeAudio(path, produceWav) {
  const extension = extname(path).toLowerCase();
  if (OTHER_AUDIO.includes(extension)) {
    const known = AUDIO_EXTENSIONS.join(' ');
    throw Object.assign(new UsageError(`cannot write ${path}: the formats are ${known}`), {
      cause: path,
    });
  }
  if (!Object.hasOwn(ENCODINGS, extension)) return writeOutput(path, audioSort('.wav'), produceWav);
  return replaceFile(path, audioSort(extension), (_, temporary) =>
    about(path, () => encode(temporary, extension, produceWav)),
  );
}
