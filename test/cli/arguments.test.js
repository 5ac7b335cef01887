import t from 'tap';
import { optionValues, shellLine, spellingsOf, splitArguments } from '#lib/cli/arguments.js';
import { allOptions } from '#lib/cli/command.js';
import { choice, counter, integer, list, real, repeated, text, toggle } from '#lib/cli/options.js';
import { loadTools } from '#lib/cli/tools.js';
import { UsageError } from '#lib/io/errors.js';
import { workspace } from '../support/shell.js';

const table = {
  windowSize: integer({ short: 'w', min: 1, default: 1000 }),
  shift: real({ aliases: ['-sh'] }),
  id: text({}),
  names: list({}),
  motif: repeated({ arity: 2, placeholder: 'SEQ OFFSET' }, (words) => words.join('@')),
  test: choice(['wald', 'lrt'], { requires: ['id'] }),
  noFiltering: toggle({ conflicts: ['shift'] }),
  verbose: counter({ short: 'v', omitFromCommand: true }),
};

function parse(line) {
  const args = splitArguments(line.split(' '), table);
  return { ...optionValues(args, table), operands: args.operands, significant: args.significant.join(' ') };
}

t.test('what minimist alone would get wrong', async (t) => {
  t.has(parse('--shift -0.5 --id 007 010'), { shift: -0.5, operands: ['010'] });
  t.equal(parse('--id 007').id, '007');
  t.has(parse('--no-filtering a.bed -'), { noFiltering: true, operands: ['a.bed', '-'] });
  t.has(parse('--motif CG 0 --motif GATC 1 x'), { motif: ['CG@0', 'GATC@1'], operands: ['x'] });
  t.has(parse('-sh 2 -vv -w5 --names a,b --names=c'), { shift: 2, verbose: 2, windowSize: 5, names: ['a', 'b', 'c'] });
  t.has(parse('-v --id=a=b -- -v'), { id: 'a=b', operands: ['-v'], windowSize: 1000, significant: '--id a=b -- -v' });
});

t.test('bad usage', async (t) => {
  const bad = {
    '--windowsize 5': /unknown flag --windowsize; did you mean --window-size\?/,
    '--zebra': /unknown flag --zebra; see --help/,
    '-names a': /did you mean --names\?/,
    '-w 0': /takes a whole number of 1 or more, not "0"/,
    '-w 1.5': /whole number/,
    '-w 1 -w 2': /given twice/,
    '--id -w 1': /--id needs a value/,
    '--motif CG': /needs a value: --motif SEQ OFFSET/,
    '--no-filtering=false': /takes no value/,
    '--names a,,b': /empty item/,
    '--id 1 --test t': /one of wald, lrt/,
    '--test lrt': /--test needs --id/,
    '--no-filtering --shift 1': /cannot be used with --shift/,
  };
  for (const [line, message] of Object.entries(bad)) {
    t.throws(() => parse(line), message, line);
    t.throws(() => parse(line), UsageError, line);
  }
});

t.test('a recorded command gives back its words', async (t) => {
  const words = ['a b', "it's", '$(x)', '*', ''];
  t.equal(await workspace(t).run(`printf '<%s>' ${shellLine(words)}`), words.map((word) => `<${word}>`).join(''));
});

t.test('no tool gives two flags one spelling, or refers to a flag that it lacks', async (t) => {
  for (const [name, command] of await loadTools()) {
    const options = Object.entries(allOptions(command));
    const spellings = options.flatMap(([key, option]) => spellingsOf(key, option));
    t.same(
      spellings.filter((flag, index) => spellings.indexOf(flag) < index),
      [],
      name,
    );
    const referred = options.flatMap(([, { conflicts = [], requires = [] }]) => [...conflicts, ...requires]);
    t.same(
      referred.filter((key) => !(key in allOptions(command))),
      [],
      name,
    );
  }
});

t.test('one name works wherever the tools replaced disagree', async (t) => {
  const tools = new Map(await loadTools());
  const valuesOf = (tool, line) => {
    const options = allOptions(tools.get(tool));
    return optionValues(splitArguments(line.split(' '), options), options);
  };
  t.match(valuesOf('site-stats', '--regions a.bed --codes h'), { modCodes: ['h'] });
  t.match(valuesOf('modbam-probs', '--output-dir out'), { outDir: 'out' });
  t.match(valuesOf('modbam-extract', '--only-mapped --no-header'), { mappedOnly: true, noHeaders: true });
});
