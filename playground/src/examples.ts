import family from '../examples/family.pl';
import grammar from '../examples/grammar.pl';
import guess from '../examples/guess.pl';
import pipeline from '../examples/pipeline.pl';
import priorities from '../examples/priorities.pl';
import queens from '../examples/queens.pl';
import reachability from '../examples/reachability.pl';
import slopes from '../examples/slopes.pl';
import sudoku from '../examples/sudoku.pl';
import timetable from '../examples/timetable.pl';
import type { Work } from './link.js';

export interface Example extends Work {
  title: string;
}

/** The queries that a program offers, on comment lines that start with "% ?-". */
export function suggestedQueries(program: string): string[] {
  return program.match(/(?<=^% \?- ).+/gm)?.slice(0, 6) ?? [];
}

/** An example's first line is "% Title: what it shows". */
function exampleOf(program: string): Example {
  return { title: program.slice(2, program.indexOf(':')), program, query: suggestedQueries(program)[0] ?? '' };
}

export const examples: [Example, ...Example[]] = [
  exampleOf(family),
  ...[queens, grammar, slopes, guess, pipeline, priorities, reachability, sudoku, timetable].map(exampleOf),
];
