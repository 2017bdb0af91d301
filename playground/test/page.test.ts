import { after, test } from 'node:test';
import { keeping } from './keeping.js';
import { examples, queries } from './queries.js';
import { released } from './released.js';
import { accessibility, exported } from './site.js';
import { launch } from './support.js';
import { slowCompiler, tiering } from './tiering.js';
import { tools } from './tools.js';

const site = await launch();
after(() => site.close());

test('queries', (t) => queries(t, site));
test('examples', (t) => examples(t, site));
test('tools', (t) => tools(t, site));
test('tiering', (t) => tiering(t, site));
test('tiering, while the compiler is held up', (t) => slowCompiler(t, site));
test('saved work and links', (t) => keeping(t, site));
test('what a release stored', (t) => released(t, site));
test('an exported site works from a sub-path, within its budget', (t) => exported(t, site));
test('accessibility', (t) => accessibility(t, site));
