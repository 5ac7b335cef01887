// Gives depth tracks their sample names, and checks that those differ.
import type { DepthTrack } from '../../formats/depth/track.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { checkSampleCount } from '../../table/header.js';

/** The track that each row of a samples file stands for. From a file of several, it takes the one of its name. */
export function listedTracks(files: readonly DepthTrack[][], samples: readonly string[]): DepthTrack[] {
  return files.map((tracks, row) => {
    const sample = samples[row];
    const track = tracks.length === 1 ? tracks[0] : tracks.find((candidate) => candidate.sample === sample);
    if (track) return { ...track, sample };
    const known = listSome(tracks.map((candidate) => candidate.sample));
    throw new InputError(`has no sample ${quote(sample)}; its samples are ${known}`, { file: tracks[0].file });
  });
}

export function renamedTracks(tracks: readonly DepthTrack[], names: readonly string[]): DepthTrack[] {
  if (names.length === tracks.length) return tracks.map((track, index) => ({ ...track, sample: names[index] }));
  throw new UsageError(`--names has ${names.length} names, and the inputs have ${tracks.length} samples`);
}

/** The joint VCF has the names in the gVCFs' headers, so a mask with other names would not match it. */
export function noteOtherNames(tracks: readonly DepthTrack[], report: Reporter): void {
  const pairs = tracks.flatMap(({ sample, statedSample = sample }) =>
    statedSample === sample ? [] : [`${quote(sample)} for ${quote(statedSample)}`],
  );
  if (pairs.length === 0) return;
  report.note(`samples are named after their files and not their headers: ${listSome(pairs)}; --names gives others`);
}

export function checkTrackNames(tracks: readonly DepthTrack[]): void {
  checkSampleCount(tracks.length);
  const files = new Map<string, string>();
  for (const { sample, file } of tracks) {
    const other = files.get(sample);
    if (other !== undefined) {
      throw new InputError(`${other} and ${file} both give a sample named ${quote(sample)}; use --names or --samples`);
    }
    files.set(sample, file);
  }
}
