import t from 'tap';
import { runExamples } from '../support/examples.js';

t.test('examples that need outside programs', (t) => runExamples(t, 'sh interop'));
